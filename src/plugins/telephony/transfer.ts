import {
  type Attribute,
  type Builder,
  childrenOf,
  destinationOf,
  type Element,
  elseOf,
  readChoice,
  readCount,
  readDuration,
  splitTargets,
  type Tag,
  type Template,
  targetOf,
} from '../../plugin.js';
import { MOST_TARGETS, type TransferParams } from './transfer-dial.js';

type Definition = Parameters<Parameters<Builder['afterwards']>[0]>[0];

function readRing(text: string): number {
  const seconds = Math.round(readDuration(text) / 1000);
  if (seconds < 5 || seconds > 600) throw new Error('A phone can ring for 5s to 10m.');
  return seconds;
}

function readCallerId(text: string): string {
  const destination = destinationOf(text);
  if (destination?.kind !== 'number') throw new Error('Write it with its country code, like +12025550100.');
  return destination.address;
}

function readKey(text: string): string {
  if (!/^[\d*#]$/.test(text)) throw new Error(`"${text}" is not one key from 0 to 9, * or #.`);
  return text;
}

const readOrder = (text: string) => readChoice(text.replace(/[\s-]+/, ' '), ['together', 'in turn']);
const readCapacity = (text: string): number => readCount(text, 1, 10_000);
const on = ['transfer'];

export const transferAttributes: Readonly<Record<string, Attribute>> = {
  ring: { description: 'How long each target rings.', on, validate: readRing },
  order: { description: 'Whether targets ring together or in turn.', on, validate: readOrder },
  callerid: { description: 'The number that the target sees.', on, validate: readCallerId },
  accept: { description: 'The key that the person who picks up must press.', on, validate: readKey },
  capacity: { description: 'The most calls that each target may have at once.', on, validate: readCapacity },
};

export const whisper: Tag = { description: 'What only the person who picks up hears.', clause: true };
export const after: Tag = { description: 'Runs when the other party hangs up first.', clause: true };

/** One template for each target. The words are joined first, as a number may have spaces in it. */
function targetsOf({ words }: Element, script: Builder): Template[] {
  const parts = words.flatMap(({ nodes }) => [' ', ...script.text(nodes)]);
  const targets: Template[number][][] = [[]];
  let text = '';
  const flush = (): void => {
    const [first = '', ...others] = splitTargets(text);
    targets.at(-1)?.push(first);
    targets.push(...others.map((piece) => [piece]));
    text = '';
  };
  for (const part of parts) {
    if (typeof part === 'string') text += part;
    else {
      flush();
      targets.at(-1)?.push(part);
    }
  }
  flush();
  const trimmed = (part: Template[number], index: number, { length }: Template): Template => {
    if (typeof part !== 'string') return [part];
    const start = index === 0 ? part.trimStart() : part;
    return [index === length - 1 ? start.trimEnd() : start].filter(Boolean);
  };
  return targets.map((target) => target.flatMap(trimmed)).filter((target) => target.length);
}

function checkTargets(targets: readonly Template[], { words: [word], at }: Element, script: Builder): void {
  const place = word?.at ?? at;
  if (targets.length > MOST_TARGETS) {
    const message = `A transfer rings at most ${MOST_TARGETS} targets, and this has ${targets.length}. Put the rest in a transfer in its else.`;
    script.error('bad-value', message, place);
  }
  for (const target of targets.length ? targets : [[]]) {
    if (target.some((part) => typeof part !== 'string')) continue;
    const text = target.join('');
    if (targetOf(text)) continue;
    const mend = /^\+[\d\s().-]+(x|ext)/i.test(text)
      ? 'An extension is up to 20 keys after a whole number, like +12025550100x204.'
      : 'Write a number with its country code, like +12025550100; or sip:desk@example.org; or client:name. Put commas between several.';
    script.error('bad-number', `A call cannot be transferred to "${text}". ${mend}`, place);
  }
}

function paramsOf(targets: readonly Template[], script: Builder): TransferParams {
  const read = <T>(name: string, reader: (text: string) => T): T | undefined => {
    const text = script.attribute(name);
    return text === undefined ? undefined : reader(text);
  };
  // Only a lookup that stands alone may be a list, so a caller's words inside a number cannot add a target.
  const lists = targets.flatMap(([part, more], index) => (typeof part === 'object' && !more ? index : []));
  const params: TransferParams = {
    ring: read('ring', readRing),
    inTurn: read('order', readOrder) === 'in turn' || undefined,
    callerId: read('callerid', readCallerId),
    accept: read('accept', readKey),
    capacity: read('capacity', readCapacity),
    lists: lists.length ? lists : undefined,
  };
  return Object.fromEntries(Object.entries(params).filter(([, value]) => value !== undefined));
}

function clauseOf(tag: string, element: Element, script: Builder): Element | undefined {
  const [clause, second] = childrenOf(element, tag);
  if (second) script.error('misplaced-child', `A transfer takes one ${tag}. Remove this one.`, second.at);
  return clause;
}

const wordsIn = ({ children }: Element): string =>
  children
    .map((node) => (node.type === 'element' ? wordsIn(node) : node.type === 'text' ? node.text : ''))
    .join(' ');

/** Compiles the whisper. When it does not name the key that accepts the call, a built-in sentence does. */
function compileWhisper(clause: Element | undefined, key: string | undefined, script: Builder): void {
  const reason = 'cannot be part of a whisper, which is only heard. Put it before the transfer.';
  if (clause) script.forbid(['prompt', 'handover', 'effect', 'jump'], reason, () => script.inside(clause));
  if (!key) return;
  const name = { '*': 'star', '#': 'pound' }[key] ?? key;
  const words = clause ? wordsIn(clause) : '';
  if (words.includes(key) || words.includes(name)) return;
  const other = /\bpress (\d|star|pound)\b/i.exec(words)?.[1];
  if (clause && other) {
    const message = `This says to press ${other}, but only ${name} accepts the call. Change one of them.`;
    script.warn('unoffered-key', message, clause.at);
  } else if (!/\bpress\b/i.test(words)) script.message('accept', { key: [name] });
}

const owners = new WeakMap<Definition, boolean>();

/** Whether a script has a variable or data of its own named `transfer`, as one from before `transfer.result` may. */
function ownsName(definition: Definition): boolean {
  const { states, meta } = definition;
  const owns =
    owners.get(definition) ??
    (Object.hasOwn(meta.data, 'transfer') ||
      meta.scopes.some(({ expects = '' }) => /(^|,)\s*transfer\s*(\.|,|$)/i.test(expects)) ||
      Object.values(states).some(({ meta: { wait }, always = [], on = {} }) =>
        [always, ...Object.values(on)]
          .flat()
          .flatMap(({ actions = [] }) => actions)
          .some((action) =>
            action.type === 'receive'
              ? action.params.names.includes('transfer') &&
                !(wait?.kind === 'handover' && wait.tag === 'transfer')
              : (action.type === 'set' ||
                  action.type === 'nextItem' ||
                  action.type === 'find' ||
                  action.type === 'pick') &&
                action.params.name === 'transfer',
          ),
      ));
  owners.set(definition, owns);
  return owns;
}

export const transfer: Tag = {
  description:
    'Connects the caller to a number, sip: or client:, or to one of several. Unanswered, the script goes on.',
  words: ['TARGET', 'MORE...'],
  body: false,
  clauses: ['whisper', 'after', 'else'],
  compile(element, script) {
    const args = targetsOf(element, script);
    checkTargets(args, element, script);
    const params = paramsOf(args, script);
    const whispered = clauseOf('whisper', element, script);
    const continued = clauseOf('after', element, script);
    const failed = elseOf(element, script);
    const exit = (): void => script.exit();
    const sets = ['transfer'];
    script.handOver('transfer', {
      label: element.words.length > 1 ? element.words.map(({ text }) => text || '…').join(' ') : undefined,
      args,
      sets,
      ...(Object.keys(params).length > 0 && { params }),
      ...((whispered || params.accept) && {
        spoken: true,
        draft: () => compileWhisper(whispered, params.accept, script),
      }),
      on: {
        ...(continued ? { done: () => script.inside(continued), hangup: exit } : { done: exit }),
        ...(failed && { failed }),
      },
    });
    script.afterwards((definition) => ownsName(definition) && sets.pop());
  },
};
