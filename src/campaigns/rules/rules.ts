import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf } from '../../contracts/logger.js';
import { UserError } from '../../contracts/user-error.js';
import { cleanText, decodeText } from '../../language/decode.js';
import { packagePath } from '../../package-root.js';
import { parseRules, type Rule } from './rule-file.js';
import { DAY, type Window, windowsOn } from './windows.js';

/** The calling hours in force. */
export interface Rules {
  readonly all: readonly Rule[];
  /** Windows already worked out, by zones and rules, then by day. */
  readonly known: Map<string, Map<number, readonly Window[]>>;
}

export interface Callee {
  readonly phone: string;
  /** Several zones are joined by commas. */
  readonly timezone: string;
  readonly country?: string;
}

/** Hours repeat each week, so five weeks with no window mean that there is none. */
const HORIZON_DAYS = 35;
const MAX_KNOWN = 2000;
const MAX_KNOWN_DAYS = 400;

/** The shipped rules, and those of `calling-rules.yaml` in a folder. Each rule can only tighten the others. */
export async function loadRules(folder = '.'): Promise<Rules> {
  const own = ['yaml', 'yml'].map((ending) => join(folder, `calling-rules.${ending}`)).filter(existsSync);
  const all: Rule[] = [];
  for (const file of [packagePath('docs/calling-rules.yaml'), ...own]) {
    const bytes = await readFile(file).catch((error) => {
      throw new UserError(`${file} cannot be read: ${messageOf(error)}`);
    });
    all.push(...parseRules(cleanText(decodeText(bytes)), file));
  }
  return { all, known: new Map() };
}

const applies = ({ countries, prefixes, purposes }: Rule, who: Callee, purpose: string): boolean =>
  (purposes?.some((named) => named === purpose) ?? true) &&
  // Where the country is not known, any country's rule may be the one that counts.
  (countries?.some((named) => !who.country || named === who.country) ?? true) &&
  (prefixes?.some((prefix) => who.phone.startsWith(prefix)) ?? true);

/** The first instant from `from` on at which every zone allows a call, and when that window closes. */
export function nextAllowed(rules: Rules, who: Callee, purpose: string, from: number): Window | undefined {
  const kind = purpose.toLowerCase();
  if (kind === 'emergency') return { at: from, until: Number.MAX_SAFE_INTEGER };
  let group = who.timezone;
  for (const rule of rules.all) group += applies(rule, who, kind) ? '+' : '-';
  const days = rules.known.get(group) ?? new Map<number, readonly Window[]>();
  if (rules.known.size >= MAX_KNOWN) rules.known.clear();
  rules.known.set(group, days);
  const today = Math.floor(from / DAY);
  for (let day = today; day <= today + HORIZON_DAYS; day++) {
    let windows = days.get(day);
    if (!windows) {
      if (days.size > MAX_KNOWN_DAYS) days.clear();
      const applying = rules.all.filter((rule) => applies(rule, who, kind));
      windows = windowsOn(day, who.timezone.split(','), applying);
      days.set(day, windows);
    }
    const next = windows.find(({ until }) => until > from);
    if (next) return { at: Math.max(next.at, from), until: next.until };
  }
  return undefined;
}
