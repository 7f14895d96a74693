import { recognised } from '../recognition.js';
import {
  address,
  anyText,
  checkValue,
  flag,
  languageTag,
  matching,
  method,
  oneOf,
  onlyChild,
  type Value,
} from '../schema.js';
import { Relay } from '../sockets/relay.js';
import { demand, parameter, socketAddress } from '../sockets/socket.js';
import { CALLER_HUNG_UP, conclude, type Verb, webhookIn } from '../verb.js';
import { hints } from './gather.js';

const inputs = oneOf('none', 'dtmf', 'speech', 'any', 'true', 'false');

const providers: Record<string, Value> = {
  ttsProvider: oneOf('ElevenLabs', 'Google', 'Amazon'),
  voice: matching(/^(?!Polly\.|Google\.)\S+$/, 'a voice without its provider, such as Joanna-Neural'),
  transcriptionProvider: oneOf('Deepgram', 'Google'),
  speechModel: anyText,
};

/** Hands the call to a ConversationRelay socket, until either end closes it. */
export const connect: Verb = {
  attributes: { action: address, method },
  children: {
    ConversationRelay: {
      attributes: {
        ...providers,
        url: socketAddress,
        dtmfDetection: flag,
        events: matching(/^((speaker-events|tokens-played)( |$))+$/, 'any of speaker-events, tokens-played'),
        hints,
        interruptible: inputs,
        language: languageTag,
        partialPrompts: flag,
        preemptible: flag,
        profanityFilter: flag,
        reportInputDuringAgentSpeech: inputs,
        transcriptionLanguage: recognised,
        ttsLanguage: languageTag,
        welcomeGreeting: anyText,
        welcomeGreetingInterruptible: inputs,
      },
      children: {
        Language: { attributes: { ...providers, code: languageTag }, check: (tag) => demand(tag, 'code') },
        Parameter: parameter,
      },
      check(tag) {
        demand(tag, 'url');
        const { language = 'en-US', transcriptionLanguage = language } = tag.attributes;
        checkValue('The language that <ConversationRelay> listens in', transcriptionLanguage, recognised);
      },
    },
  },
  check: onlyChild,

  async run(tag, scene) {
    const began = scene.line.seconds;
    const relay = new Relay(onlyChild(tag), scene);
    const ending = await relay.run();
    const action = webhookIn(tag, 'action', scene, {
      SessionId: relay.id,
      SessionDuration: String(scene.line.seconds - began),
      ...ending,
    });
    return conclude(scene, action, ending.SessionStatus === 'completed' ? CALLER_HUNG_UP : undefined);
  },
};
