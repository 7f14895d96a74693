// How the phone carries out a transfer. It keeps no state: the round is in the URL, and the rest is in the store.

import {
  type HandoverDefinition,
  type HandoverResult,
  splitTargets,
  type TwimlContext,
  targetOf,
} from '../../plugin.js';

type Target = NonNullable<ReturnType<typeof targetOf>>;

/** Twilio's limit for one Dial. */
export const MOST_TARGETS = 10;
const USUAL_RING_SECONDS = 30;
const SECONDS_TO_ACCEPT = 7;
/** A seat outlasts the ringing by this much, for what is said first and for a restart. */
const SPARE_SECONDS = 120;
/** Twilio ends any conversation after four hours. */
const LONGEST_TALK_SECONDS = 14_400;
/** Two seconds for a switchboard to start listening. */
const BEFORE_EXTENSION = 'wwww';

export type TransferParams = {
  readonly ring?: number;
  readonly inTurn?: boolean;
  readonly callerId?: string;
  readonly accept?: string;
  readonly capacity?: number;
  /** The arguments that may each hold several targets. */
  readonly lists?: readonly number[];
};

const paramsOf = ({ params }: TwimlContext): TransferParams => (params ?? {}) as TransferParams;

const outcome = (result: string, detail: string | undefined = result, seconds = 0): HandoverResult => ({
  result: result === 'answered' ? 'done' : 'failed',
  detail,
  value: { result, seconds },
});

/** The distinct targets, and the texts that name none. */
function targetsOf(context: TwimlContext): { targets: Target[]; unusable: string[] } {
  const { lists = [] } = paramsOf(context);
  const texts = context.args.flatMap((arg, index) => (lists.includes(index) ? splitTargets(arg) : arg));
  const targets = new Map(
    texts.flatMap((text) => targetOf(text) ?? []).map((target) => [target.name, target]),
  );
  return { targets: [...targets.values()], unusable: texts.filter((text) => text.trim() && !targetOf(text)) };
}

/**
 * The places in the list of those who have had their turn. Ringing together, Twilio drops the rest when one picks
 * up, so each round that is declined is followed by one without that target.
 */
async function spent(targets: readonly Target[], context: TwimlContext): Promise<number[]> {
  const { round, previous } = context;
  const all = [...targets.keys()];
  if (!round || paramsOf(context).inTurn) return all.slice(0, round);
  const pickedUp = (await context.notes()).map(Number);
  return previous?.detail === 'declined' && pickedUp.length >= round ? pickedUp : all;
}

/** The places in the list of those to ring in this round. A target that is full is passed over. */
async function due(targets: readonly Target[], context: TwimlContext): Promise<number[]> {
  const { inTurn, capacity, ring = USUAL_RING_SECONDS } = paramsOf(context);
  const places: number[] = [];
  const over = await spent(targets, context);
  for (const [place, { name }] of targets.entries()) {
    if (over.includes(place)) {
      if (capacity) await context.release(name);
      continue;
    }
    if (capacity && !(await context.reserve(name, capacity, ring + SPARE_SECONDS))) continue;
    places.push(place);
    if (inTurn) break;
  }
  return places;
}

async function twiml(context: TwimlContext): Promise<HandoverResult | undefined> {
  const { response, text, round, previous } = context;
  const { ring, inTurn, capacity, callerId } = paramsOf(context);
  const { targets, unusable } = targetsOf(context);
  if (!targets.length) throw new Error('its target is not a number, sip: or client:');
  if (targets.length > MOST_TARGETS)
    throw new Error(`it has ${targets.length} targets, and ${MOST_TARGETS} can be rung`);
  if (unusable.length && !round)
    context.warn(`${unusable.length} of its targets cannot be rung, being no number, sip: or client:`);
  const places = await due(targets, context);
  const [first] = places;
  if (first === undefined) return previous ?? outcome('full');

  const screened = text !== undefined;
  // Dial's own `sequential` stops at a voicemail that picks up, so each target in turn gets a Dial of its own.
  const goesOn = inTurn ? first < targets.length - 1 : screened && places.length > 1;
  const dial = response.dial({
    action: goesOn ? context.retry((inTurn ? first : round) + 1) : context.action,
    method: 'POST',
    callerId:
      callerId ?? (places.some((place) => targets[place]?.kind === 'number') ? context.callerId : undefined),
    timeout: ring,
    answerOnBridge: screened || undefined,
  });
  for (const [place, { kind, address, extension }] of targets.entries()) {
    if (!places.includes(place)) continue;
    const attributes = {
      ...(extension && { sendDigits: BEFORE_EXTENSION + extension }),
      ...(screened && { url: context.webhook('whisper', inTurn ? undefined : place), method: 'POST' }),
      ...(capacity && {
        statusCallback: context.webhook('leg', place),
        statusCallbackEvent: ['answered' as const, 'completed' as const],
      }),
    };
    // The three nouns take these attributes alike.
    dial[kind as 'number'](attributes, address);
  }
  return undefined;
}

export const transferHandover: HandoverDefinition = {
  twiml,
  result({ DialCallStatus: status, DialBridged, DialCallDuration }) {
    if (status === 'completed' || status === 'answered') {
      // A leg that picked up and was never put through is reported as completed too.
      return DialBridged === 'false'
        ? outcome('declined')
        : outcome('answered', status, Number(DialCallDuration) || 0);
    }
    if (status === 'no-answer' || status === 'canceled') return outcome('no-answer', status);
    return outcome(status === 'busy' ? 'busy' : 'failed', status);
  },
  webhooks: {
    async whisper(context) {
      const { response, speak, webhook, round: place } = context;
      if (!paramsOf(context).inTurn) await context.note(String(place));
      if (!paramsOf(context).accept) return speak();
      const keys = { input: ['dtmf' as const], numDigits: 1, finishOnKey: '', timeout: SECONDS_TO_ACCEPT };
      speak(response.gather({ action: webhook('accept'), method: 'POST', ...keys }));
      response.hangup();
    },
    /** An empty document puts the call through. */
    accept(context, { Digits }) {
      if (Digits !== paramsOf(context).accept) context.response.hangup();
    },
    /** The status of one leg, which keeps its seat while it talks and frees it when it is dropped. */
    async leg(context, { CallStatus }) {
      const name = targetsOf(context).targets[context.round]?.name ?? '';
      const { capacity = 1 } = paramsOf(context);
      if (CallStatus === 'in-progress') await context.reserve(name, capacity, LONGEST_TALK_SECONDS);
      else if (!['initiated', 'ringing'].includes(CallStatus ?? '')) await context.release(name);
    },
  },
  results: {
    answered: { ...outcome('answered', 'completed'), also: ['answer', 'completed'] },
    busy: outcome('busy'),
    'no answer': { ...outcome('no-answer'), also: ['empty'] },
    declined: outcome('declined'),
    full: outcome('full'),
    failed: { ...outcome('failed'), detail: undefined },
  },
  standIn: 'cannotConnect',
};
