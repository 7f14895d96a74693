const STOP = /^(stop|stopall|unsubscribe|cancel|end|quit|revoke|optout)$/i;
const HELP = /^(help|info)$/i;

/** What Twilio itself does with a text that is only this word: it blocks the number, or answers with its help. */
export function reservedAs(text: string): 'stop' | 'help' | undefined {
  const word = text.trim();
  return STOP.test(word) ? 'stop' : HELP.test(word) ? 'help' : undefined;
}
