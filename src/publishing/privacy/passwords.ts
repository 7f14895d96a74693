// A response is a password when a caller has to know it already. Only the script's words can tell.

import type { Definition, Option, PromptWait, StateMeta } from '../../contracts/definition.js';
import { CHECK, LOOKUP, OPEN, type Strength } from './reach.js';

const ASKS_FOR_PASSWORD =
  /\b(pass ?(word|phrase|code|key)|pin|code|code ?word|secret|magic|contrasena|clave|codigo|mot de passe|passwort|kennwort|losung|parole|geheim)/;
const SECURITY_QUESTION =
  /\b(security (question|answer|word)|memorable|maiden name|first (pet|school|car|teacher)|pet.?s name|name of your|you born|favou?rite|(pregunta|palabra) de seguridad|de soltera|question de securite|jeune fille|sicherheitsfrage|madchenname|geburtsname)/;
/** Said just before a prompt, these make it one that asks for a password. */
const ANNOUNCES_PASSWORD =
  /\b(pass ?(word|phrase|code)|code ?word|contrasena|mot de passe|passwort|kennwort)/;
const COMMON_ANSWER = /^(yes|no|a person)$/i;

const folded = (text: string): string => text.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '');

/** Words without their endings, so that "billing" is offered by "your bill". */
const stemsOf = (text: string): string[] =>
  (folded(text).match(/[\p{L}\p{N}]+/gu) ?? []).map((word) => (/\d/.test(word) ? word : word.slice(0, 4)));

export class Passwords {
  private readonly lines = new Map<string, string[] | undefined>();
  private readonly everyPrompt: ReadonlySet<string>;
  private readonly places: ReadonlySet<string>;

  constructor(
    private readonly definition: Definition,
    private readonly sources: ReadonlyMap<string, string>,
  ) {
    const prompts = Object.values(definition.states).filter(({ meta }) => meta.wait?.kind === 'prompt');
    this.everyPrompt = new Set(prompts.flatMap(({ meta }) => stemsOf(meta.label)));
    const sections = Object.values(definition.states).filter(({ meta }) => meta.kind === 'section');
    this.places = new Set(sections.map(({ meta }) => folded(meta.label)));
  }

  /** How closely one answer to a prompt guards what follows it. */
  strengthOf({ label, at }: StateMeta, wait: PromptWait, event: string): Strength {
    const { options, collect, choose, secret } = wait;
    if (collect?.event === event) {
      if (collect.min !== undefined && collect.min === collect.max) return CHECK;
      return secret ? LOOKUP : OPEN;
    }
    const option = options.find((each) => each.event === event);
    // An item that is chosen in secret, or by a key of its own, may be known only to its owner.
    if (!option) return choose && event.endsWith(` ${choose.name}`) && (secret || choose.key) ? LOOKUP : OPEN;
    if (option.phrases.some((phrase) => COMMON_ANSWER.test(phrase))) return OPEN;
    const keys = this.writtenKeys(option);
    const offering = option.keyword ? this.everyPrompt : new Set(stemsOf(label));
    const isOffered = (answer: string): boolean => stemsOf(answer).every((stem) => offering.has(stem));
    if (keys.some((key) => key.length < 3) || [...keys, ...option.phrases].some(isOffered)) return OPEN;
    if (keys.length) return CHECK;
    if (option.keyword) return LOOKUP;
    const isOnly = !collect && !choose && options.filter(({ keyword }) => !keyword).length === 1;
    // A word that also names a section is a way of getting there, and no password.
    const isPlace = option.phrases.some((phrase) => this.places.has(folded(phrase)));
    if (secret || (isOnly && !isPlace) || ASKS_FOR_PASSWORD.test(folded(label))) return CHECK;
    if (SECURITY_QUESTION.test(folded(label)) || ANNOUNCES_PASSWORD.test(folded(this.saidBefore(at))))
      return CHECK;
    // An open question does not name its answers either. It is doubted where it has only one, or data is at stake.
    return isOnly || Object.keys(this.definition.meta.data).length ? LOOKUP : OPEN;
  }

  private linesOf(file: string): string[] {
    if (!this.lines.has(file)) this.lines.set(file, this.sources.get(file)?.split('\n'));
    return this.lines.get(file) ?? [];
  }

  /** The plain words that lead up to an element, from at most two lines above it. */
  private saidBefore({ file, line, column }: StateMeta['at']): string {
    const lines = this.linesOf(file);
    const before = [...lines.slice(Math.max(0, line - 3), line - 1), lines[line - 1]?.slice(0, column - 1)];
    return before.join(' ').split(']]').at(-1) ?? '';
  }

  /** Responses with no keys are numbered for the author, who may not know that. */
  private writtenKeys({ keys, at: { file, line, column, length = 0 } }: Option): string[] {
    const head = this.linesOf(file)[line - 1]?.slice(column - 1, column - 1 + length) ?? '';
    const written = head.split(',').map((alternative) => alternative.trim());
    return keys.filter((key) => key.length > 1 || written.includes(key));
  }
}
