import type { EndReason } from './call.js';
import type { Conferences } from './conferences.js';
import type { Act, Line } from './line.js';
import type { Queues } from './queues.js';
import type { Shape } from './schema.js';
import type { Webhook } from './webhook.js';
import type { Tag } from './xml.js';

/** Why a document stops before its last verb. */
export type Jump =
  | { type: 'fetch'; webhook: Webhook }
  | { type: 'end'; reason: EndReason }
  | { type: 'leave' }
  /** A Gather in a queue was woken by something that is the queue's to handle. */
  | { type: 'interrupt'; act: Act };

/** Where a document runs, which decides the verbs that it may hold. */
export type Setting = 'call' | 'queue' | 'announcement' | 'whisper';

/** What a verb works with. */
export interface Scene {
  line: Line;
  queues: Queues;
  conferences: Conferences;
  /** The address of the current document. */
  url: URL;
  /** Runs verbs of this document. */
  perform(tags: Tag[]): Promise<Jump | undefined>;
  /** Fetches another document and runs it, on this line or another leg. */
  visit(webhook: Webhook, setting: Setting, line?: Line): Promise<Jump | undefined>;
}

/** A TwiML verb: what it may hold, and what it does. Giving no jump goes on to the next verb. */
export interface Verb extends Shape {
  run(tag: Tag, scene: Scene): Promise<Jump | undefined> | Jump | undefined;
}

export const CALLER_HUNG_UP: Jump = { type: 'end', reason: 'caller-hung-up' };

/** The webhook that an attribute names, if it is there. */
export function webhookIn(
  { attributes }: Tag,
  name: string,
  scene: Scene,
  params?: Record<string, string>,
): Webhook | undefined {
  const target = attributes[name];
  const method = attributes[name === 'action' || name === 'url' ? 'method' : `${name}Method`];
  return target === undefined ? undefined : { url: new URL(target, scene.url), method, params };
}

/** The action of a Gather or Record, which is the current document unless one is named. */
export function actionOrSelf(tag: Tag, scene: Scene, params: Record<string, string>): Webhook {
  return webhookIn(tag, 'action', scene, params) ?? { url: scene.url, method: tag.attributes.method, params };
}

/** Goes on at a verb's action, if it has one. When the call is `ending`, the action is only told. */
export function conclude(scene: Scene, action: Webhook | undefined, ending?: Jump): Jump | undefined {
  if (!ending) return action && { type: 'fetch', webhook: action };
  if (action) scene.line.owed.unshift(action);
  return ending;
}

/** How often a Say or Play is heard. Twilio goes to 1,000, which would only flood a transcript. */
export function repeats(loop: string | number = 1): number {
  return Math.min(Number(loop) || 10, 10);
}
