import type { Definition } from '../contracts/definition.js';
import type { Plugin } from '../contracts/plugin.js';
import { standardPlugin } from '../contracts/standard-plugin.js';
import { ambiguousExample } from './ambiguous-example.js';
import { ambiguousResponse } from './ambiguous-response.js';
import { fallThrough } from './fall-through.js';
import { handoverResults } from './handover-results.js';
import { lateReject } from './late-reject.js';
import { importedLists, longLoop } from './lists.js';
import { maybeUnset } from './maybe-unset.js';
import { noWayOut } from './no-way-out.js';
import { graphOf } from './paths/graph.js';
import { reservedWord } from './reserved-word.js';
import { type Rule, Survey } from './rule.js';
import { silentCallerLoop } from './silent-caller-loop.js';
import { silentLoop } from './silent-loop.js';
import { tollFraud } from './toll-fraud.js';
import { unheard } from './unheard.js';
import { unknownName } from './unknown-name.js';
import { unofferedKey } from './unoffered-key.js';
import { unreachable } from './unreachable.js';
import { unsupportedLanguage } from './unsupported-language.js';
import { unsupportedSsml } from './unsupported-ssml.js';
import { writtenDeadEnd } from './written-dead-end.js';
import { wrongInput } from './wrong-input.js';

const RULES: Readonly<Record<string, Rule>> = {
  'silent-loop': silentLoop,
  'ambiguous-response': ambiguousResponse,
  'ambiguous-example': ambiguousExample,
  'unknown-name': unknownName,
  'not-a-list': importedLists,
  'long-loop': longLoop,
  'no-way-out': noWayOut,
  'silent-caller-loop': silentCallerLoop,
  'maybe-unset': maybeUnset,
  unreachable,
  unheard,
  'fall-through': fallThrough,
  'unoffered-key': unofferedKey,
  'wrong-input': wrongInput,
  'reserved-word': reservedWord,
  'written-dead-end': writtenDeadEnd,
  'unsupported-language': unsupportedLanguage,
  'toll-fraud': tollFraud,
  'late-reject': lateReject,
  'unknown-field': handoverResults,
  'unsupported-ssml': unsupportedSsml,
};

export const checkPlugins = (): Plugin[] => [
  standardPlugin(
    'check',
    {
      name: 'Check',
      description: 'Finds loops, dead ends and unset names before anyone calls.',
      usage: 'wordscript check',
    },
    {
      install({ register, registered }) {
        const surveys = new WeakMap<Definition, Survey>();
        const surveyOf = (definition: Definition): Survey => {
          const survey = surveys.get(definition) ?? new Survey(graphOf(definition));
          // A flow keeps its definition for good, but the survey is needed only while the rules run.
          if (!surveys.has(definition)) queueMicrotask(() => surveys.delete(definition));
          surveys.set(definition, survey);
          return survey;
        };
        for (const [name, rule] of Object.entries(RULES)) {
          register.check(name, (context) => rule(context, surveyOf(context.definition), registered));
        }
      },
    },
  ),
];
