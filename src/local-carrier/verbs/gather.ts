import { Fault } from '../fault.js';
import type { Act } from '../line.js';
import { recognised } from '../recognition.js';
import { address, flag, matching, method, oneOf, SCHEMA_VIOLATION, type Value, whole } from '../schema.js';
import { actionOrSelf, CALLER_HUNG_UP, type Verb } from '../verb.js';
import { childrenOf, type Tag } from '../xml.js';
import { pause } from './pause.js';
import { play } from './play.js';
import { say } from './say.js';

/** Phrases that the caller is likely to say. */
export const hints: Value = {
  expected: 'at most 500 phrases of at most 100 characters',
  accepts(value) {
    const phrases = value.split(',');
    return phrases.length <= 500 && phrases.every((phrase) => phrase.trim().length <= 100);
  },
};

/** What the action is told of an act; undefined when the Gather takes it for no input. */
function resultOf(act: Act, { attributes }: Tag): Record<string, string> | undefined {
  const { input = 'dtmf', finishOnKey = '#', numDigits } = attributes;
  if (act.type === 'say' && input.includes('speech') && act.speech.trim()) {
    return { SpeechResult: act.speech, Confidence: '0.9', Language: attributes.language ?? 'en-US' };
  }
  if (act.type !== 'press' || !input.includes('dtmf')) return undefined;
  const keys = numDigits ? act.keys.slice(0, Number(numDigits)) : act.keys;
  const finish = finishOnKey ? keys.indexOf(finishOnKey) : -1;
  const Digits = finish < 0 ? keys : keys.slice(0, finish);
  return Digits ? { Digits, FinishedOnKey: finish < 0 ? '' : finishOnKey } : undefined;
}

/** Plays its prompts and waits for speech or keys. */
export const gather: Verb = {
  attributes: {
    action: address,
    actionOnEmptyResult: flag,
    bargeIn: flag,
    debug: flag,
    enhanced: flag,
    finishOnKey: matching(/^[\d*#]?$/, 'one key, or empty', 13310),
    hints,
    input: oneOf('dtmf', 'speech', 'dtmf speech', 'speech dtmf'),
    language: recognised,
    maxSpeechTime: whole(1, 60),
    method,
    numDigits: whole(1, undefined, 13314),
    partialResultCallback: address,
    partialResultCallbackMethod: method,
    profanityFilter: flag,
    speechModel: oneOf(
      ...'default numbers_and_commands phone_call experimental_conversations experimental_utterances'.split(
        ' ',
      ),
      ...['long', 'short', 'telephony', 'telephony_short'].map((model) => `googlev2_${model}`),
      'deepgram_nova-2',
      'deepgram_nova-3',
    ),
    speechTimeout: matching(/^(auto|[1-9]\d*)$/, 'auto or a whole number from 1'),
    timeout: whole(0, undefined, 13313),
  },
  children: { Say: say, Play: play, Pause: pause },

  check(tag) {
    const { speechModel = 'default', speechTimeout } = tag.attributes;
    if (speechModel !== 'default' && speechTimeout === 'auto') {
      throw new Fault(
        SCHEMA_VIOLATION,
        '<Gather> with a speechModel needs speechTimeout in seconds, not auto.',
      );
    }
    if (childrenOf(tag).some((child) => child.attributes.digits)) {
      throw new Fault(SCHEMA_VIOLATION, '<Play digits> cannot be inside <Gather>. Put it before.');
    }
  },

  async run(tag, scene) {
    await scene.perform(childrenOf(tag));
    scene.line.gather = tag.attributes;
    const act = await scene.line.wait('gather');
    if (act.type === 'hang-up') return CALLER_HUNG_UP;
    if (act.type === 'answer' || act.type === 'bridge') return { type: 'interrupt', act };
    const result = resultOf(act, tag);
    scene.line.seconds += result ? 1 : Number(tag.attributes.timeout ?? 5);
    if (!result && tag.attributes.actionOnEmptyResult !== 'true') return undefined;
    return {
      type: 'fetch',
      webhook: actionOrSelf(tag, scene, { msg: 'Gather End', ...(result ?? { Digits: '' }) }),
    };
  },
};
