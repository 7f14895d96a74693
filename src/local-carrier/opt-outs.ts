import { Fault } from './fault.js';

const STOP = /^(STOP|STOPALL|UNSUBSCRIBE|CANCEL|END|QUIT|REVOKE|OPTOUT)$/i;
const START = /^(START|UNSTOP|YES)$/i;
const HELP = /^(HELP|INFO)$/i;

/** Who has told which of the account's numbers to stop texting them. */
export class OptOuts {
  readonly #blocked = new Set<string>();

  /** Heeds a text that is one of Twilio's reserved words, and gives the carrier's own reply to it. */
  heed(person: string, number: string, body: string): string | undefined {
    const [word, pair] = [body.trim(), `${person} ${number}`];
    if (STOP.test(word)) {
      this.#blocked.add(pair);
      return 'You will get no more texts from this number. Reply START to get them again.';
    }
    if (START.test(word) && this.#blocked.delete(pair)) return 'You will get texts from this number again.';
    return HELP.test(word) ? 'Reply STOP to get no more texts from this number.' : undefined;
  }

  /** Throws when `number` may not text `person`. */
  check(person: string, number: string): void {
    if (!this.#blocked.has(`${person} ${number}`)) return;
    throw new Fault(21610, `${person} has told ${number} to stop. Only their START lifts that.`);
  }
}
