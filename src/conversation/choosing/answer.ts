import type { Input, Prompt } from '../../contracts/turn.js';
import type { MachineEvent } from '../machine/machine.js';
import { type Fit, fitOf } from '../understanding/choosing/fit.js';
import { CHOOSING } from '../understanding/choosing/words.js';
import { hear, normalize } from '../understanding/normalize.js';
import type { Setting, Understood } from '../understanding/question.js';
import { spokenKey } from '../understanding/spoken-key.js';
import type { Offer } from './offer.js';

/** More than this are not remembered, and the answer counts as not understood. */
const LONGEST_SHORTLIST = 500;

/** An answer to a `choose`. `label` is that of the item that was taken. */
export interface Picked {
  readonly event: MachineEvent;
  readonly label?: string;
}

export interface Hearing extends Setting {
  readonly prompt: Prompt;
  readonly typed: boolean;
  /** What the prompt's responses and keywords make of the answer. */
  readonly understood: Understood;
}

const certain = (items: readonly number[] | undefined): Fit | undefined =>
  items && { items, sure: true, whole: true };

function byKeys({ list, listed }: Offer, keys: string | undefined): readonly number[] | undefined {
  const offered = listed.find(({ key }) => key === keys);
  return offered ? [offered.entry] : list.byKey.get(keys ?? '');
}

function bySpeech(offer: Offer, speech: string, { typed, now, timezone }: Hearing): Fit | undefined {
  const { list, among, listed } = offer;
  const { labels } = list;
  const today = (): string =>
    new Intl.DateTimeFormat('en', { weekday: 'long', timeZone: timezone }).format(now);
  const occasion = { typed, weekday: () => CHOOSING.en.weekdays.indexOf(today().toLowerCase()) };
  const order = listed.length ? listed.map(({ entry }) => entry) : undefined;
  const fit =
    fitOf(speech, labels, { ...occasion, among, listed: order }) ??
    (among && fitOf(speech, labels, occasion));

  const { words } = hear(
    speech.replace(/^.*\b(?:extension|extensión|poste|durchwahl|ext\.?)(?= )/i, 'press'),
  );
  // Between figures, "oh" is a zero and no hesitation.
  const figures = words.map((word, at) => (word === 'oh' && at > 0 ? '0' : word));
  const keyed = byKeys(offer, spokenKey(figures, labels.vocabulary, false));
  const isKey = among || words.some((_, at) => labels.vocabulary.key.at(words, at)?.value === 'label');
  if (!keyed) return fit;
  // "Two" may be key 2, or the slot at two o'clock.
  return certain(isKey || !fit?.sure ? keyed : [...new Set([...keyed, ...fit.items])].sort((a, b) => a - b));
}

/** What an answer picks from the list. Undefined leaves it to the prompt's responses and keywords. */
export function pickedBy(offer: Offer, { speech = '', keys }: Input, hearing: Hearing): Picked | undefined {
  const { choose, list, among } = offer;
  const { prompt, understood } = hearing;
  const option = understood.kind === 'option' ? prompt.choices[understood.index] : undefined;
  const said = normalize(speech);
  if (keys ? option : option?.phrases.some((phrase) => normalize(phrase) === said)) return undefined;

  const { code, stance } = list.labels.vocabulary;
  const isNo = stance.at(said.split(' '), 0)?.value === 'no' && !said.includes(' ');
  if (among && !keys && (CHOOSING[code].none.test(said) || (isNo && !option)))
    return { event: { type: `no ${choose.name}` } };

  const fit = keys ? certain(byKeys(offer, keys.replace(/#$/, ''))) : bySpeech(offer, speech, hearing);
  if (!fit || fit.items.length > LONGEST_SHORTLIST) return undefined;
  if (understood.kind !== 'nomatch' && understood.kind !== 'unsure' && !fit.whole) return undefined;
  const entries = fit.items.flatMap((entry) => list.entries[entry] ?? []);
  const items = entries.map(({ index }) => index);
  if (entries.length === 1 && fit.sure)
    return { event: { type: choose.event, items }, label: entries[0]?.label };
  // An answer that rules nothing out would have the same question asked for ever.
  return fit.items.join() === among?.join() ? undefined : { event: { type: `narrow ${choose.name}`, items } };
}
