import { destinationOf, targetOf } from '../../conversation/destination.js';
import { held, type Site } from './expressions.js';
import { attribute, clause, element, escaped, word } from './markup.js';
import { OTHER_PARTY } from './message.js';
import type { Section } from './section.js';
import { itemsOf } from './split.js';
import { termOf } from './templates.js';

const MOST_TARGETS = 10;
const LONGEST_CONFERENCE_NAME = 128;
const EXTENSION = /^(.*?\d)\s*(?:;?ext[.=]?|x|[w,]+)\s*([\d*#][\d*#w]*)$/i;

/** A number as people type it into Studio, which takes one without a plus or a country code. */
function numberOf(written: string, section: Section): string | undefined {
  const figures = written.replace(/[\s().-]/g, '');
  const isLocal = /^\d{10}$/.test(figures);
  const found = destinationOf(written) ?? destinationOf(`${isLocal ? '+1' : '+'}${figures}`);
  if (found?.kind !== 'number') return undefined;
  if (isLocal) section.mark(`"${written}" has no country code, so +1 is assumed. Check it.`);
  return found.address;
}

function dialled(written: string, noun: string, site: Site): string {
  const { section } = site;
  const prefix = noun.startsWith('number') || written.toLowerCase().startsWith(`${noun}:`) ? '' : `${noun}:`;
  if (/\{[{%]/.test(written)) return element('$', held(termOf(prefix + written, site), site));
  const [, main = written, extension] = EXTENSION.exec(written) ?? [];
  const number = noun.startsWith('number') ? numberOf(main, section) : undefined;
  const target = targetOf(number ? `${number}${extension ? `x${extension}` : ''}` : prefix + written);
  if (target) return escaped(target.name);
  section.mark(`"${written}" cannot be dialled. Write a number with its country code.`);
  return element('$', section.read(section.result('number'), `The number for ${section.widget.name}`));
}

function targetsOf(noun: string, site: Site): string[] {
  const { section } = site;
  const [to, endpoint] = [section.setting('to'), section.setting('sip_endpoint')];
  // The commas of a Liquid filter, and those before an extension, separate no numbers.
  const isList =
    noun.startsWith('number') && !/\{%|\{\{[^}]*,/.test(to) && !/^[^,]*,+\s*[\d*#]{1,6}$/.test(to);
  const written = isList ? itemsOf(to).filter(Boolean) : [noun === 'sip' ? endpoint || to : to];
  if (written.length > MOST_TARGETS)
    section.mark(
      `Only ${MOST_TARGETS} numbers can ring, so these do not: ${written.splice(MOST_TARGETS).join(', ')}.`,
    );
  return (written.length ? written : ['']).map((target) => dialled(target, noun, site));
}

function callerIdOf(section: Section): string[] {
  const written = section.survey.withConstants(section.setting('caller_id'));
  if (OTHER_PARTY.test(written)) return [];
  const number = numberOf(written, section);
  if (!number)
    section.mark(
      `The caller_id ${written} is not a fixed number, so the caller's is shown. Write yours in a callerid attribute.`,
    );
  return number ? [attribute('callerid', number)] : [];
}

/** Keeps the results that later widgets read, in Studio's words. */
function results(section: Section, status: string, seconds: string): string[] {
  return [
    ...(section.isRead('DialCallStatus') ? [section.set(section.result('status'), status)] : []),
    ...(section.isRead('DialCallDuration') ? [section.set(section.result('seconds'), seconds)] : []),
  ];
}

function transfer(noun: string, site: Site, stop: readonly string[]): string[] {
  const { section } = site;
  const targets = targetsOf(noun, site);
  const ring = section.seconds('timeout', 30, 5, 600);
  const answered = (): string[] => results(section, 'completed', '= transfer.seconds');
  const waiting = section.onEnding('hangup', () =>
    answered().length
      ? [...results(section, 'no-answer', '= 0'), ...clause('if transfer.result = "answered"', answered())]
      : [],
  );
  const next = section.next('callCompleted');
  const goesOn = section.leadsOn(next) || waiting.length > 0;
  return [
    ...waiting,
    ...clause(`transfer ${targets.join(', ')}`, [
      ...(ring === 30 ? [] : [attribute('ring', `${ring}s`)]),
      ...callerIdOf(section),
      ...(goesOn ? clause('after', [...answered(), ...stop, section.go(next)]) : []),
    ]),
    ...results(section, '= transfer.result', '= 0'),
    ...stop,
    section.go(next),
  ];
}

function conference(site: Site, stop: readonly string[]): string[] {
  const { section } = site;
  // Nobody is rung, so these do nothing in Studio either.
  for (const unused of ['timeout', 'caller_id']) section.setting(unused);
  const written = section.setting('to') || section.widget.name;
  const name = /\{[{%]/.test(written)
    ? element('$', held(termOf(written, site), site))
    : word(written.slice(0, LONGEST_CONFERENCE_NAME));
  const outcome = (status: string): string[] =>
    section.isRead('DialCallStatus') ? [section.set(section.result('status'), status)] : [];
  const waiting = section.onEnding('hangup');
  const next = section.next('callCompleted');
  return [
    ...waiting,
    ...outcome('completed'),
    ...clause(`conference ${name}`, [
      attribute('starts', 'true'),
      ...outcome('failed').map((line) => element('else', line)),
    ]),
    ...(waiting.length ? [element('if call.over', '[[exit]]')] : []),
    ...stop,
    section.go(next),
  ];
}

/** Connect Call To. */
export function connect(section: Section): string[] | undefined {
  const noun = section.setting('noun') || 'number';
  if (!/^(number|number-multi|client|sip|conference)$/.test(noun)) return undefined;
  const site: Site = { section, before: [] };
  const recorded = section.setting('record') === 'true';
  // A recording that another widget started must go on.
  const stops = recorded && ![...section.survey.reached].some(({ type }) => type === 'record-call');
  const stop = stops && section.leadsOn(section.next('callCompleted')) ? ['[[recording stop]]'] : [];
  section.yields = true;
  const lines = noun === 'conference' ? conference(site, stop) : transfer(noun, site, stop);
  return [...site.before, ...(recorded ? ['[[recording start]]'] : []), ...lines];
}
