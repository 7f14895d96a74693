import type { Choose, PromptWait } from '../../contracts/definition.js';
import type { Prompt } from '../../contracts/turn.js';
import type { Memory, Snapshot } from '../machine/memory.js';
import { World } from '../machine/world.js';
import type { Runnable } from '../runnable.js';
import { ChoiceList } from './list.js';

/** No recogniser takes more. */
const MOST_HINTS = 500;

/** What a `choose` puts to the caller at one of its prompts. */
export interface Offer {
  readonly choose: Choose;
  readonly list: ChoiceList;
  /** The entries that an earlier answer left. */
  readonly among?: readonly number[];
  /** The entries that are read out, each with its keys. None are when there are too many. */
  readonly listed: readonly { readonly entry: number; readonly key: string }[];
}

export const asksYesOrNo = ({ stage }: Choose): boolean => stage === 'one' || stage === 'confirm';

const hintsIn = ({ entries }: ChoiceList): string[] => entries.slice(0, MOST_HINTS).map(({ label }) => label);

function listOf(flow: Runnable, world: World, memory: Memory, choose: Choose): ChoiceList {
  const list = new ChoiceList(choose, flow.translator, world, memory);
  const fixed = flow.fixedList(choose, memory.language);
  // A variable may hide the imported data of the same name.
  if (fixed?.items === list.items) return fixed;
  Array.from(list.fill(world, memory));
  return list;
}

export function offerAt(flow: Runnable, world: World, state: string, memory: Memory): Offer | undefined {
  const { choose, options } = flow.meta(state).wait as PromptWait;
  if (!choose) return undefined;
  const list = listOf(flow, world, memory, choose);
  const shortlist = choose.stage && memory.shortlists?.[choose.name];
  const among = shortlist && list.entriesAt(shortlist);
  const taken = new Set(options.flatMap(({ keys }) => keys));
  const free = [...'123456789'].filter((key) => !taken.has(key));
  if (asksYesOrNo(choose) || (among ?? list.entries).length > free.length)
    return { choose, list, among, listed: [] };

  const entries = among ?? [...list.entries.keys()];
  const own = entries.map((entry) => {
    const { key = '' } = list.entries[entry] ?? {};
    return list.byKey.get(key)?.length === 1 && !taken.has(key) ? key : undefined;
  });
  const lent = free.filter((key) => !own.includes(key));
  const listed = entries.map((entry, i) => ({ entry, key: own[i] ?? lent.shift() ?? '' }));
  return { choose, list, among, listed };
}

/** As `offerAt`, between steps. It waits for the async lookups of labels in a world of its own. */
export async function settledOffer(
  flow: Runnable,
  { call, now }: World,
  { state, memory }: Snapshot,
): Promise<Offer | undefined> {
  const world = new World(flow, call, now);
  for (;;) {
    const offer = offerAt(flow, world, state, memory);
    if (!world.unsettled) return offer;
    await world.settle();
  }
}

/** A prompt as far as it is known before any call: with the labels of imported data as its hints. */
export function foreseenPrompt(flow: Runnable, state: string, language: string | undefined): Prompt {
  const { choose } = flow.meta(state).wait as PromptWait;
  const list = choose && flow.fixedList(choose, language);
  const prompt = flow.prompt(state, language);
  return list ? { ...prompt, collect: { type: 'choice', hints: hintsIn(list) } } : prompt;
}

/** A prompt as this caller gets it. A short list adds to its choices; a long one is a free answer, with hints. */
export function promptAt(
  flow: Runnable,
  world: World,
  { state, memory }: Pick<Snapshot, 'state' | 'memory'>,
): Prompt {
  const prompt = flow.prompt(state, memory.language);
  const offer = offerAt(flow, world, state, memory);
  if (!offer || asksYesOrNo(offer.choose)) return prompt;
  const { list, among, listed } = offer;
  const labelOf = (entry: number): string => list.entries[entry]?.label ?? '';
  if (listed.length) {
    const items = listed.map(({ entry, key }) => ({ keys: [key], phrases: [labelOf(entry)] }));
    return { ...prompt, choices: [...items, ...prompt.choices] };
  }
  const hints = among?.map(labelOf) ?? hintsIn(list);
  return { ...prompt, collect: { type: 'choice', hints, keyCount: list.longestKey } };
}
