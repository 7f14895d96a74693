// What the console and its server say to each other. The browser imports these types, and no code, from here.

/** What the live socket sends: something has changed, and the API has the rest. */
export interface News {
  readonly topic: 'flows' | 'calls';
}
