import {
  type Attribute,
  alternativesOf,
  type Plugin,
  type PluginContext,
  readChoice,
  readCount,
  readDuration,
  readFlag,
  readLanguage,
  readLength,
  standardPlugin,
  type Tag,
} from '../../plugin.js';
import { chooseTags } from './choose.js';
import { formTag } from './form.js';
import { promptTag } from './prompt.js';

const handler = (description: string): Tag => ({
  description,
  silent: true,
  compile: (_element, script) => script.defineHandler(),
});

function checkTimeout(text: string): void {
  const ms = readDuration(text);
  if (ms < 1 || ms > 600_000) throw new Error('A timeout is more than 0s and at most 600s.');
}

function checkSpeechTimeout(text: string): void {
  const seconds = readDuration(text) / 1000;
  if (!Number.isInteger(seconds) || seconds < 1 || seconds > 60)
    throw new Error('Give whole seconds, from 1s to 60s.');
}

const ANSWER = ['collect', 'prompt'];

const ATTRIBUTES: Readonly<Record<string, Attribute>> = {
  timeout: {
    description: 'How long a silence counts as no input.',
    affects: ['prompts'],
    validate: checkTimeout,
  },
  attempts: {
    description: 'How often a prompt is asked.',
    affects: ['prompts'],
    validate: (text) => readCount(text, 1, 100),
  },
  input: {
    description: 'What a prompt takes.',
    affects: ['prompts'],
    validate: (text) => readChoice(text, ['speech', 'keys', 'both']),
  },
  speechtimeout: {
    description: 'How long a pause ends a spoken answer.',
    affects: ['prompts'],
    validate: checkSpeechTimeout,
  },
  hints: { description: 'More words for the recogniser to expect.', affects: ['prompts'] },
  numbered: {
    description: 'Whether responses that name no key are given numbers, and a text lists the choices.',
    affects: ['prompts'],
    validate: readFlag,
  },
  bargein: { description: 'Whether the caller may interrupt.', affects: ['prompts'], validate: readFlag },
  listen: { description: 'The recognition language.', affects: ['prompts'], validate: readLanguage },
  secret: {
    description: 'Keeps the answer out of every record.',
    affects: ['prompts', 'variables'],
    validate: readFlag,
  },
  save: { description: "A variable for the chosen response's first alternative.", on: ['prompt'] },
  length: { description: 'How many digits or characters.', on: ANSWER, validate: readLength },
  key: { description: "An expression for each item's own keys.", on: ['choose'] },
  confirm: {
    description: 'Reads the answer back, and asks.',
    on: [...ANSWER, 'response', 'choose', 'form'],
    validate: readFlag,
  },
};

/** `registerTypes` adds the answer types that come with it, and their `collect`. */
export const promptPlugin = (registerTypes: (context: PluginContext) => void): Plugin =>
  standardPlugin(
    'prompt',
    {
      name: 'Prompt',
      description: 'Asks the caller, by speech or keys.',
      usage: '[[prompt Go on? [[response yes [[ Good. ]] ]] [[response no [[exit]] ]] ]]',
      tags: ['prompt', 'collect'],
    },
    {
      tags: {
        form: formTag,
        response: {
          description: 'An answer, and what happens then.',
          head: 'ALTERNATIVES',
          clause: true,
          clauses: ['examples'],
        },
        examples: {
          description: 'Sentences that mean a response or a keyword, one on each line.',
          raw: true,
          clause: true,
        },
        ...chooseTags,
        back: {
          description: 'Returns to the question before, and undoes its answer.',
          body: false,
          compile: (_element, script) => script.back(),
        },
        noinput: handler('Said after silence, before the prompt is asked again.'),
        nomatch: handler('Said after an answer that was not understood.'),
        giveup: handler('Runs when the attempts are used up.'),
      },
      install(context) {
        const { register, registered } = context;
        register.tag('prompt', promptTag(registered.type));
        for (const [name, attribute] of Object.entries(ATTRIBUTES)) register.attribute(name, attribute);
        registerTypes(context);
      },
    },
  );

export const keywordPlugin = (): Plugin =>
  standardPlugin(
    'keyword',
    {
      name: 'Keyword',
      description: 'Answers that work at every prompt.',
      usage: '[[keyword 0, agent [[go agent]] ]]',
    },
    {
      tags: {
        keyword: {
          description: 'A response that every prompt in its scope accepts.',
          head: 'ALTERNATIVES',
          silent: true,
          clauses: ['examples'],
          compile(element, script) {
            alternativesOf(element, script);
            script.defineHandler();
          },
        },
      },
    },
  );
