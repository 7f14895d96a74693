/** Twilio refuses a longer message. */
export const LONGEST_MESSAGE = 1600;
/** Twilio sends no more than this in reply to one text. An `sms` is held to the same. */
export const MOST_MESSAGES = 10;

const BREAKS = [/^.*\n/s, /^.*[.!?…]\s|^.*。/s, /^.*\s/s];

/** Cuts a long text after a line, a sentence or a word: the first of these that leaves a message half full. */
export function split(text: string): string[] {
  const messages: string[] = [];
  let rest = text.trim();
  while (rest.length > LONGEST_MESSAGE) {
    const room = rest.slice(0, LONGEST_MESSAGE);
    const cut =
      BREAKS.map((pattern) => pattern.exec(room)?.[0].length ?? 0).find((at) => at > LONGEST_MESSAGE / 2) ??
      (new Intl.Segmenter().segment(rest.slice(0, LONGEST_MESSAGE + 2)).containing(LONGEST_MESSAGE)?.index ||
        LONGEST_MESSAGE);
    messages.push(rest.slice(0, cut).trimEnd());
    rest = rest.slice(cut).trimStart();
  }
  return rest ? [...messages, rest] : messages;
}
