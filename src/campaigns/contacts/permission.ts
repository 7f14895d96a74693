// Finds the columns that allow or forbid calls, and decides what they say of a row.

import { UserError } from '../../contracts/user-error.js';
import { type Consent, consentIn, isSwitchedOff, isTicked, noteForbids, wordsOf } from './consent.js';
import { quoted, type Refusal } from './refusal.js';

const CALL =
  '(?:(?:automated|auto|robo|phone|voice|be)_?)?(?:call(?:s|ed|ing)?|phone|telephone|ring|dial|contact(?:ed)?)';
const whole = (...patterns: readonly string[]): RegExp =>
  new RegExp(`^(?:${patterns.join('|')})(?:_?(?:given|status|flag|list|y_n|yes_no|c))?$`);

const CONSENT_COLUMN = whole(
  `(?:(?:has|${CALL}|voice|tcpa|reminders?|patient|customer)_?)?(?:consent(?:s|ed|imiento|ement)?|opt(?:ed)?_?in|einwilligung)(?:_(?:to|for)_${CALL})?`,
);
/** These ask whether one may call. Beside a consent column, staff often fill them in only for the exceptions. */
const PERMISSION_COLUMN = whole(
  `(?:ok(?:ay)?|safe|happy|permission|allowed|agree[sd]?)_?(?:to|for)_?${CALL}`,
  `(?:(?:can|may)(?:_?we)?|allows?|accepts?|wants)_?${CALL}`,
  `${CALL}_?(?:ok(?:ay)?|allowed|permitted|permission)|callable|contactable|contact_by_phone`,
);
const OBJECTION_COLUMN = whole(
  `(?:do_?not|dont|never|no|stop|block)_?(?:${CALL}|disturb)`,
  `(?:on_|is_)?(?:dn[cd]|do_?not_?call)|(?:(?:${CALL}|voice|has|is)_?)?opt(?:ed)?_?out(?:_?of_?${CALL})?(?:_?(?:date|on|at))?`,
  '(?:is_?)?(?:unsubscribed|suppress(?:ed)?|blocked|blacklisted|excluded?|deceased|(?:wrong|bad)_?(?:number|phone))',
  '(?:consent_(?:withdrawn|revoked|refused)|unsubscribed|deceased|died)(?:_(?:date|on|at))?|date_?of_?death|death_?date',
  'fallecid[oa]|verstorben|décédée?|robinson(?:liste)?|bloctel',
  'no_llamar|nicht_anrufen|ne_pas_appeler|não_ligar|non_chiamare|niet_bellen',
);
/** These give no consent, but a plain no in one forbids the call. */
const SWITCH_COLUMN = whole(
  '(?:(?:send|wants|voice|phone|call|appointment)_?)?reminders|(?:voice|phone|call|send)_?reminder|(?:automated|auto|robo|voice|phone|reminder)_?calls',
);
const NOTE_COLUMN =
  /(?:^|_)(?:notes?|comments?|remarks?|status|alerts?|preferences?|tags?|flags|notas?|observaciones|comentarios?|estado|commentaires?|remarques?|statut|bemerkung(?:en)?|notiz(?:en)?|hinweise?)$|^preferred_contact|^contact_method$/;
const MAX_WORDINGS = 1000;

/** The operator's word on the wordings of a consent column. Each is a list with commas between. */
export interface WordingOptions {
  consentOnly?: string;
  consentExcept?: string;
}

/** Why a row may not be called. With `objects`, neither may any other row that has its number. */
export interface Denial extends Refusal {
  readonly objects: boolean;
}

export interface Permission {
  /** Whether any column can forbid a call, and whether any can give consent. */
  readonly canObject: boolean;
  readonly canConsent: boolean;
  /** Columns that seem to be about consent, but perhaps to something else. */
  readonly unread: readonly string[];
  denial(cells: readonly string[]): Denial | undefined;
  /** The cells of a row that were taken as consent only because they deny nothing. */
  unclear(cells: readonly string[]): string[];
}

/** Wordings that differ only in case, accents or punctuation are the same. */
export const wordingKey = (wording: string): string => wordsOf(wording) || wording.trim();
const keysOf = (list?: string): Set<string> | undefined =>
  list?.trim() ? new Set(list.split(',').map(wordingKey)) : undefined;

/** An emergency needs no consent, but a do-not-call column holds as the list does. */
export function permissionOf(names: readonly string[], purpose: string, options: WordingOptions): Permission {
  const where = (pattern: RegExp): number[] => names.flatMap((name, at) => (pattern.test(name) ? [at] : []));
  const emergency = purpose === 'emergency';
  const required = where(CONSENT_COLUMN);
  const consents = emergency ? [] : [...required, ...where(PERMISSION_COLUMN)];
  const objections = where(OBJECTION_COLUMN);
  const switches = emergency ? [] : where(SWITCH_COLUMN);
  const notes = emergency ? [] : where(NOTE_COLUMN);
  const [only, except] = [keysOf(options.consentOnly), keysOf(options.consentExcept)];
  if (only && !consents.length && !emergency)
    throw new UserError('The list has no consent column for --consent-only to check. Name one Consent.');

  // A list repeats a few wordings many times.
  const known = new Map<string, Consent | 'unaccepted'>();
  function read(cell: string, column: number): Consent | 'unaccepted' {
    const secondary = required.length > 0 && !required.includes(column);
    if (secondary) return cell ? consentIn(cell, purpose) : 'yes';
    let consent = known.get(cell);
    if (consent) return consent;
    consent = consentIn(cell, purpose);
    if (consent === 'yes' || consent === 'unclear') {
      if (only) consent = only.has(wordingKey(cell)) ? 'yes' : 'unaccepted';
    }
    if (known.size >= MAX_WORDINGS) known.clear();
    known.set(cell, consent);
    return consent;
  }

  function denial(cells: readonly string[]): Denial | undefined {
    const forbidding =
      objections.find((at) => isTicked(cells[at] ?? '')) ??
      switches.find((at) => isSwitchedOff(cells[at] ?? '')) ??
      notes.find((at) => noteForbids(cells[at] ?? ''));
    if (forbidding !== undefined)
      return { reason: `The ${names[forbidding]} column says not to call.`, objects: true };
    let found: Denial | undefined;
    for (const at of consents) {
      const cell = cells[at] ?? '';
      const consent = read(cell, at);
      const allowed = consent === 'yes' || consent === 'unclear';
      if (allowed && !except?.has(wordingKey(cell))) continue;
      const why = allowed || consent === 'unaccepted' ? ', which you did not accept' : '';
      const reason = `No consent: the ${names[at]} column ${cell ? `says ${quoted(cell)}` : 'is blank'}${why}.`;
      if (consent === 'no') return { reason, objects: true };
      found ??= { reason, objects: false };
    }
    return found;
  }

  return {
    canObject: consents.length + objections.length + switches.length + notes.length > 0,
    canConsent: consents.length > 0,
    unread:
      emergency || required.length
        ? []
        : names.filter((name, at) => /consent|opt_?in/.test(name) && !objections.includes(at)),
    denial,
    unclear: (cells) =>
      consents.flatMap((at) => (read(cells[at] ?? '', at) === 'unclear' ? (cells[at] ?? '') : [])),
  };
}

/** A wording that was taken as consent without being a plain yes, and how many contacts have it. */
export interface Wording {
  readonly text: string;
  count: number;
}

/** Counts the unclear wordings of a list. */
export class Wordings {
  private readonly found = new Map<string, Wording>();
  /** The contacts whose wordings came after the first thousand. */
  others = 0;

  add(text: string): void {
    const key = wordingKey(text);
    const wording = this.found.get(key);
    if (wording) wording.count++;
    else if (this.found.size < MAX_WORDINGS) this.found.set(key, { text, count: 1 });
    else this.others++;
  }

  /** The commonest come first. */
  get all(): Wording[] {
    return [...this.found.values()].sort((a, b) => b.count - a.count);
  }

  get warning(): string | undefined {
    if (!this.found.size) return undefined;
    const listed = this.all.map(({ text, count }) => `${quoted(text, 200)} (${count})`).join(', ');
    const more = this.others ? `, and others (${this.others})` : '';
    return `These wordings are not a plain yes, but count as consent: ${listed}${more}. To accept only some, give --consent-only "yes, another wording".`;
  }
}
