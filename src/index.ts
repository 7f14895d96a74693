// The public API. Each export is a promise for good.

export { speechPlugin } from './built-in/speech.js';
export type { AnswerType } from './contracts/answer-type.js';
export type { AudioFrame, Hooks, Question, Utterance } from './contracts/hooks.js';
export type { Logger } from './contracts/logger.js';
export type { Block, BuiltFile, Document, Inline, MediaContext, Transcript } from './contracts/media.js';
export type {
  ActionContext,
  Kinds,
  LookupContext,
  Manifest,
  Plugin,
  PluginContext,
} from './contracts/plugin.js';
export type { Deployment, Site } from './contracts/site.js';
export type { Builder, Loader, Renderer, Tag } from './contracts/tag.js';
export type { Input } from './contracts/turn.js';
export type { Conversation, StartOptions, Turn } from './conversation/conversation.js';
export type { Engine, EngineOptions, Flow } from './conversation/engine.js';
export { type Diagnostic, ScriptError } from './language/diagnostic.js';
export type { Element, Node } from './language/tree.js';
export { type LanguageModelOptions, languageModelPlugin } from './plugins/asking/language-model.js';
export { type AnalyticsOptions, analyticsPlugin } from './plugins/observers/analytics/index.js';
export { talkTimePlugin } from './plugins/observers/talk-time.js';
export { headingPlugin, headingPlugin as HeadingPlugin } from './plugins/text/heading.js';
export { createWordscriptEngine } from './project/engine.js';
export { standardPlugins } from './project/standard-plugins.js';
export { htmlTranscriptPlugin, slidePlugin } from './publishing/media/index.js';
export { type VoiceRouter, type VoiceRouterOptions, voiceRouter } from './server/voice-router.js';
