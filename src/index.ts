// The public API. Each export is a promise for good.

export type { Conversation, StartOptions, Turn } from './conversation/conversation.js';
export type { Engine, EngineOptions, Flow } from './conversation/engine.js';
export type { AudioFrame, Hooks, Question, Utterance } from './engine/hooks.js';
export type { Logger } from './engine/logger.js';
export type { Block, BuiltFile, Document, Inline, MediaContext, Transcript } from './engine/media.js';
export type {
  ActionContext,
  Kinds,
  LookupContext,
  Manifest,
  Plugin,
  PluginContext,
} from './engine/plugin.js';
export type { Deployment, Site } from './engine/site.js';
export type { Builder, Loader, Renderer, Tag } from './engine/tag.js';
export type { Input } from './engine/turn.js';
export { type Diagnostic, ScriptError } from './language/diagnostic.js';
export type { Element, Node } from './language/tree.js';
export { type AnalyticsOptions, analyticsPlugin } from './plugins/analytics/index.js';
export { htmlTranscriptPlugin, slidePlugin } from './plugins/documents/index.js';
export { headingPlugin, headingPlugin as HeadingPlugin } from './plugins/heading.js';
export { speechPlugin } from './plugins/speech.js';
export { standardPlugins } from './plugins/standard.js';
export { talkTimePlugin } from './plugins/talk-time.js';
export { createWordscriptEngine } from './project/engine.js';
export { type VoiceRouter, type VoiceRouterOptions, voiceRouter } from './server/voice-router.js';
