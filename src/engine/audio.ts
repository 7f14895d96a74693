/** The audio that a carrier plays, by extension. */
export const AUDIO_TYPES: ReadonlyMap<string, string> = new Map([
  ['mp3', 'audio/mpeg'],
  ['wav', 'audio/wav'],
  ['aif', 'audio/aiff'],
  ['aiff', 'audio/aiff'],
  ['gsm', 'audio/gsm'],
  ['ulaw', 'audio/ulaw'],
]);
