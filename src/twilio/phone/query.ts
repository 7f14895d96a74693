// The query of the URLs that we give the carrier. A call that is in progress during an upgrade comes back with the
// URLs of the earlier release, so a field may be added here, but none may change its name or meaning.

import { Refusal } from '../../http/respond.js';

export interface Query {
  /** The turn that this request answers. A request without one opens the call. */
  readonly turn?: number;
  /** The campaign's attempt that placed the call. */
  readonly attempt?: string;
  /** The call's prompts go over ConversationRelay. */
  readonly relay?: boolean;
  /** This is Connect's action, after so many sessions in a row had failed. */
  readonly session?: number;
  /** The caller has heard so many verbs of the reply, which did not fit in one document. */
  readonly skip?: number;
  /** The key that opts out of a campaign. */
  readonly optout?: string;
  /** That key was pressed before the Redirect that leads here. */
  readonly pressed?: boolean;
  /** Any other key plays the reply to this turn again, and silence goes on to its end. */
  readonly replay?: number;
  /** The caller has heard the holding line already. */
  readonly held?: boolean;
  /** This is a queue's waitUrl, or an answer that was given there. */
  readonly queued?: boolean;
  /** If the handover has failed, it goes on with this round. With `webhook`, it is the round that that is about. */
  readonly round?: number;
  /** The name of one of the handover's own webhooks. */
  readonly webhook?: string;
  /** The call that such a webhook belongs to. The request's own CallSid may be that of another leg. */
  readonly call?: string;
  /** For a handover that is sent only once: this request asks for its TwiML, or brings its result. */
  readonly once?: 'start' | 'result';
  /** The script wants the call recorded. */
  readonly record?: boolean;
  /** A recording is running, and has this number in its name. */
  readonly recording?: number;
}

type Reader<T> = (text: string, name: string) => T;

const flag = (): boolean => true;
const text = (given: string): string => given;
const count = (given: string): number => Math.max(0, Math.trunc(Number(given)) || 0);

function turnNumber(given: string, name: string): number {
  const number = Number(given);
  if (!Number.isInteger(number) || number < 1)
    throw new Refusal(400, `${name} must be a whole number above 0.`);
  return number;
}

const READERS: { readonly [Name in keyof Query]-?: Reader<Query[Name]> } = {
  turn: turnNumber,
  attempt: text,
  relay: flag,
  session: count,
  skip: count,
  optout: text,
  pressed: flag,
  replay: turnNumber,
  held: flag,
  queued: flag,
  round: count,
  webhook: text,
  call: text,
  once: (given) => (given === 'start' ? given : 'result'),
  record: flag,
  recording: count,
};

/** Other fields are passed over, since an operator may add some to a number's webhook. */
export function readQuery(search: string): Query {
  const query: Record<string, unknown> = {};
  for (const [name, given] of new URLSearchParams(search))
    if (Object.hasOwn(READERS, name)) query[name] ??= READERS[name as keyof Query](given, name);
  return query;
}

export function writeQuery(query: Query): string {
  return Object.entries(query)
    .filter(([, value]) => value !== undefined && value !== false)
    .map(([name, value]) => `${name}=${value === true ? 1 : encodeURIComponent(value)}`)
    .join('&');
}
