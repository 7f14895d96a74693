import { RE2JS } from 're2js';
import type { Site } from './expressions.js';
import { type Condition, setting, type Widget } from './flow.js';
import { clause, quoted } from './markup.js';
import type { Section } from './section.js';
import { pathsIn } from './survey.js';
import { termOf } from './templates.js';

const OPPOSITES = new Map([
  ['does_not_match_any_of', 'matches_any_of'],
  ['does_not_contain', 'contains'],
  ['does_not_start_with', 'starts_with'],
  ['is_blank', 'is_not_blank'],
]);

export const itemsOf = (list: string): string[] => list.split(',').map((item) => item.trim());

function isPattern(pattern: string): boolean {
  try {
    return Boolean(RE2JS.compile(pattern));
  } catch {
    return false;
  }
}

/** Studio's conditions ignore letter case, as `=` and `contains` do. Undefined when there is no equivalent. */
function testOf(condition: Condition, site: Site): string | undefined {
  const { type, value } = condition;
  const { section } = site;
  const opposite = OPPOSITES.get(type);
  if (opposite) {
    const test = testOf({ ...condition, type: opposite }, site);
    return test && `not (${test})`;
  }
  const subject = termOf(condition.subject, site);
  const matching = (pattern: string): string | undefined =>
    /\{[{%]/.test(value) || !isPattern(pattern) ? undefined : `${subject} matches ${quoted(pattern)}`;
  switch (type) {
    case 'equal_to':
      return value ? `${subject} = ${termOf(value, site)}` : `not (${matching('\\S')})`;
    case 'not_equal_to':
      return value ? `${subject} != ${termOf(value, site)}` : matching('\\S');
    case 'contains':
      return `${subject} contains ${termOf(value, site)}`;
    case 'matches_any_of':
      if (value.includes('{{'))
        section.mark(`A value in "${value}" counts as one item, even if it holds commas.`);
      return itemsOf(value)
        .map((item) => `${subject} = ${termOf(item, site)}`)
        .join(' or ');
    case 'is_not_blank':
      return `${subject} matches "\\S"`;
    case 'starts_with':
      return matching(`(?i)^${value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}`);
    case 'regex':
      return matching(`(?i)^(?:${value})$`);
    case 'less_than':
    case 'greater_than': {
      // Text that is no number would be ordered as text. Times one it is missing, and fails as in Studio.
      const key = /^\{\{\s*flow\.variables\.([\w-]+)\s*\}\}$/.exec(condition.subject)?.[1] ?? '';
      const counts = section.survey.values.get(key)?.some((given) => /\|\s*(plus|minus)/.test(given));
      return `${subject}${counts ? '' : ' * 1'} ${type === 'less_than' ? '<' : '>'} ${termOf(value, site, true)}`;
    }
  }
  const [, side, unit] = /^is_(before|after)_(time|date)$/.exec(type) ?? [];
  if (!side) return undefined;
  section.mark(`This compares text, so give both sides as ${unit === 'time' ? 'HH:MM' : 'YYYY-MM-DD'}.`);
  return `${subject} ${side === 'before' ? '<' : '>'} ${termOf(value.replace(/^\d:/, '0$&'), site)}`;
}

/** A copied split keeps its old conditions when its input is changed, and the canvas shows only the input. */
export function markStrayConditions(split: Widget, section: Section): void {
  const input = setting(split, 'input');
  const shown = pathsIn(input).join();
  for (const { subject } of split.wires.flatMap(({ conditions }) => conditions)) {
    if (input && pathsIn(subject).join() !== shown)
      section.mark(
        `The split "${split.name}" has the input ${input}, but a condition tests ${subject}. The script follows the condition. Check which was meant.`,
      );
  }
}

/** A split that is not part of a prompt: one `if` for each of its wires, in order. */
export function split(section: Section): string[] {
  section.setting('input');
  section.next('match');
  markStrayConditions(section.widget, section);
  const matches = section.widget.wires.filter(({ event }) => event === 'match');
  const lines = matches.flatMap(({ conditions, next }) => {
    const site: Site = { section, before: [] };
    const tests = conditions.map((condition) => {
      const test = testOf(condition, site);
      const { subject, type, value } = condition;
      if (!test)
        section.mark(
          `The condition ${subject} ${type} "${value}" has no equivalent. Write it in place of "false".`,
        );
      return test ?? 'false';
    });
    return [...site.before, ...clause(`if ${tests.join(' or ') || 'false'}`, [section.go(next)])];
  });
  return [...lines, section.follow('noMatch')];
}
