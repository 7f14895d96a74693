import { isWritten } from '../channels.js';
import { OPENING_NO } from '../clarify.js';
import type { Hearing } from '../hearing.js';
import type { MachineEvent } from '../machine/machine.js';
import { MASK, scrub } from '../secrets.js';
import type { Answer } from '../taken.js';
import type { Occasion } from '../understanding/choosing/clues.js';
import { type Fit, fitOf, namesAny } from '../understanding/choosing/fit.js';
import { CHOOSING } from '../understanding/choosing/words.js';
import { hear, normalize } from '../understanding/normalize.js';
import type { Understood } from '../understanding/question.js';
import { spokenKey } from '../understanding/spoken-key.js';
import { todayIn } from '../understanding/values/today.js';
import type { Vocabulary } from '../understanding/vocabulary.js';
import { asksYesOrNo, type Offer, settledOffer } from './offer.js';

/** More than this are not remembered, and the answer counts as not understood. */
const LONGEST_SHORTLIST = 500;

/** An answer to a `choose`. `label` is that of the item that was taken. */
interface Picked {
  readonly event: MachineEvent;
  readonly label?: string;
}

const certain = (items: readonly number[] | undefined): Fit | undefined =>
  items && { items, sure: true, whole: true };

function byKeys({ list, listed }: Offer, keys: string | undefined): readonly number[] | undefined {
  const offered = listed.find(({ key }) => key === keys);
  return offered ? [offered.entry] : list.byKey.get(keys ?? '');
}

function occasionOf({ world, setting: { now, timezone } }: Hearing): Occasion {
  return { typed: isWritten(world.call.medium), today: () => todayIn({ now, timezone }) };
}

function keysSaid(speech: string, vocabulary: Vocabulary): { keys?: string; announced: boolean } {
  const bare = speech.replace(/^.*\b(?:extension|extensión|poste|durchwahl|ext\.?)(?= )/i, '');
  const { words } = hear(bare);
  // Between figures, "oh" is a zero and no hesitation.
  const figures = words.map((word, at) => (word === 'oh' && at > 0 ? '0' : word));
  const announced = bare !== speech || words.some((_, at) => vocabulary.key.at(words, at)?.value === 'label');
  return { keys: spokenKey(figures, vocabulary, false), announced };
}

function bySpeech(offer: Offer, speech: string, occasion: Occasion): Fit | undefined {
  const { list, among, listed } = offer;
  const { labels } = list;
  const order = listed.length ? listed.map(({ entry }) => entry) : undefined;
  const near = fitOf(speech, labels, { ...occasion, among, listed: order });
  const fit = !among || near?.whole ? near : (fitOf(speech, labels, occasion) ?? near);
  const { keys, announced } = keysSaid(speech, labels.vocabulary);
  const keyed = byKeys(offer, keys);
  if (!keyed) return fit;
  // "Two" may be key 2, or the slot at two o'clock.
  const both = among || announced || !fit?.sure ? keyed : [...new Set([...keyed, ...fit.items])];
  return certain(both.toSorted((a, b) => a - b));
}

export function pickedBy(offer: Offer, hearing: Hearing, understood: Understood): Picked | undefined {
  const { choose, list, among } = offer;
  const { vocabulary } = list.labels;
  const { prompt, keys, speech = '' } = hearing;
  const option = understood.kind === 'option' ? prompt.choices[understood.index] : undefined;
  const said = normalize(speech);
  if (keys ? option : option?.phrases.some((phrase) => normalize(phrase) === said)) return undefined;

  const single = asksYesOrNo(choose);
  if (single && option && keysSaid(speech, vocabulary).keys) return undefined;
  const refusal = { event: { type: single ? 'response no' : `no ${choose.name}` } };
  const isNo = !option && !said.includes(' ') && vocabulary.stance.at([said], 0)?.value === 'no';
  if (among && !keys && (isNo || CHOOSING[vocabulary.code].none.test(said))) return refusal;

  const occasion = occasionOf(hearing);
  // Recognisers leave out the comma of "no, Tuesday".
  const named = single ? speech.replace(OPENING_NO, '') : speech;
  const fit = keys ? certain(byKeys(offer, keys.replace(/#$/, ''))) : bySpeech(offer, named, occasion);
  const isSame = fit?.items.join() === among?.join();
  // "Yes, but make it Thursday" confirms nothing, whether or not Thursday is on offer.
  const corrects = single && !isSame && !option?.keyword;
  if (!fit || fit.items.length > LONGEST_SHORTLIST)
    return corrects && option && namesAny(speech, list.labels, occasion) ? refusal : undefined;
  if (understood.kind !== 'nomatch' && understood.kind !== 'unsure' && !fit.whole && !corrects)
    return undefined;
  if (isSame && single && (option || choose.stage === 'confirm')) return undefined;

  const entries = fit.items.flatMap((entry) => list.entries[entry] ?? []);
  const items = entries.map(({ index }) => index);
  if (entries.length === 1 && fit.sure)
    return { event: { type: choose.event, items }, label: entries[0]?.label };
  // An answer that rules nothing out would have the same question asked for ever.
  return isSame ? undefined : { event: { type: `narrow ${choose.name}`, items } };
}

/** What an answer picks from a list. Undefined leaves it to the responses and keywords, which `understood` it so. */
export async function answerChoice(hearing: Hearing, understood: Understood): Promise<Answer | undefined> {
  const { flow, world, snapshot, wait, keys } = hearing;
  const offer = await settledOffer(flow, world, snapshot);
  const picked = offer && pickedBy(offer, hearing, understood);
  if (!picked) return undefined;
  const { event, label } = picked;
  const value = label && (wait.secret || offer.list.secret ? MASK : scrub(snapshot.memory, label));
  return hearing.matched(event, { value, by: keys ? 'keys' : 'label' });
}
