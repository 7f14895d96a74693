import type { Definition } from '../contracts/definition.js';
import { readList } from '../language/attribute-values.js';

export const CHANNELS = ['phone', 'sms', 'chat'] as const;

/** Whether a medium is read and typed. It shows a prompt's choices itself. */
export const isWritten = (medium: string): boolean => ['sms', 'chat', 'interactive'].includes(medium);

/** Whether a medium is a written conversation with the server, which can keep a typed message. */
export const isMessaging = (medium: string): boolean => medium === 'sms' || medium === 'chat';

/** Whether a flow answers on a channel. One that lists none answers only the phone. */
export function answersOn({ meta }: Definition, channel: (typeof CHANNELS)[number]): boolean {
  const listed = meta.scopes[0]?.channels;
  return listed === undefined ? channel === 'phone' : readList(listed.toLowerCase()).includes(channel);
}

/** Whether a flow's phone calls go over ConversationRelay, and not over webhooks. */
export const usesRelay = ({ meta }: Definition): boolean =>
  meta.scopes[0]?.transport?.toLowerCase() === 'relay';

/** The variable for the text that begins a conversation. */
export const FIRST_TEXT = 'first_text';

/** The first text is stored only for a flow that expects it. */
export function firstTextFor({ meta }: Definition, body: string): object | undefined {
  const wanted = meta.scopes.some(({ expects = '' }) => readList(expects.toLowerCase()).includes(FIRST_TEXT));
  return wanted ? { [FIRST_TEXT]: body.trim() } : undefined;
}
