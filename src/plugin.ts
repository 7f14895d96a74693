// `wordscript/plugin`: what plugins are written with, and all that those in src/plugins may import.
// It needs no Node. Each export is a promise for good.

export { alternativesOf } from './contracts/alternatives.js';
export type { AnswerType } from './contracts/answer-type.js';
export { deadlineOf, elseOf, failureOf, itemInList } from './contracts/clauses.js';
export type { Collect, Template } from './contracts/definition.js';
export type { HandoverDefinition, HandoverResult, TwimlContext } from './contracts/handover.js';
export type { About, AudioFrame, Hooks } from './contracts/hooks.js';
export { type Logger, messageOf } from './contracts/logger.js';
export type { Style } from './contracts/media.js';
export {
  type Attribute,
  checkOptions,
  type Plugin,
  type PluginContext,
  PluginError,
} from './contracts/plugin.js';
export { standardPlugin } from './contracts/standard-plugin.js';
export { resultForStatus, statusResult } from './contracts/status.js';
export type { Builder, Listening, Reporter, Tag } from './contracts/tag.js';
export type { Run } from './contracts/turn.js';
export { destinationOf, splitTargets, targetOf } from './conversation/destination.js';
export {
  isOn,
  readAttribute,
  readChoice,
  readCount,
  readDuration,
  readFlag,
  readLanguage,
  readLength,
  readList,
} from './language/attribute-values.js';
export { didYouMean } from './language/suggest.js';
export { childrenOf, type Element, type Node, type Place, type Word, within } from './language/tree.js';
export { dig, toValue, type Value } from './language/value.js';
