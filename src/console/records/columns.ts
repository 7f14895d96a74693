import type { Lists } from '../../server/api/shapes.js';
import { callPage, campaignPage, eventsPage, type ListName, reportPage, rowsWith } from './query.js';

export interface Column<Item> {
  readonly title: string;
  /** Short text by default. `prose` may wrap, and an `id` is cut short. */
  readonly kind?: 'time' | 'number' | 'seconds' | 'status' | 'id' | 'prose' | 'trial' | 'simulated';
  /** It is shown only when `fields` names it. */
  readonly extra?: true;
  /** The values that a filter offers, besides those on the page. */
  readonly words?: readonly string[];
  /** The page that its cell leads to, if there is one. */
  link?(value: string, item: Item): string | false;
}

/** Every column of a list, in the order in which they are shown. */
export type Columns<Item> = { readonly [Name in keyof Item]: Column<Item> };

/** The words for the two values of a column that tells real calls from others. */
export function wordsOf(kind: Column<never>['kind']): Record<string, string> | undefined {
  if (kind === 'trial') return { true: 'Trial', false: 'Real' };
  return kind === 'simulated' ? { true: 'Simulated', false: 'Real' } : undefined;
}

export const COLUMNS: { readonly [List in ListName]: Columns<Lists[List]> } = {
  calls: {
    startedAt: { title: 'Started', kind: 'time', link: (_, { id }) => callPage(id) },
    trial: { title: 'Kind', kind: 'trial' },
    flow: { title: 'Flow', link: (flow, { trial }) => reportPage(flow, trial) },
    status: { title: 'Status', kind: 'status', words: ['in-progress', 'completed', 'hangup', 'failed'] },
    outcome: { title: 'Outcome' },
    from: { title: 'From', link: (from) => rowsWith('calls', { from }) },
    to: { title: 'To', link: (to) => rowsWith('calls', { to }) },
    direction: { title: 'Direction', words: ['inbound', 'outbound'] },
    turns: { title: 'Turns', kind: 'number', link: (_, { id }) => eventsPage(id) },
    duration: { title: 'Duration', kind: 'seconds' },
    state: { title: 'State', kind: 'prose', extra: true },
    medium: { title: 'Medium', extra: true, words: ['phone', 'robocall', 'sms', 'chat'] },
    endedAt: { title: 'Ended', kind: 'time', extra: true },
    version: { title: 'Version', kind: 'id', extra: true },
    id: { title: 'Id', kind: 'id', extra: true, link: callPage },
  },
  events: {
    at: { title: 'Time', kind: 'time' },
    call: { title: 'Call', kind: 'id', link: callPage },
    trial: { title: 'Kind', kind: 'trial' },
    flow: { title: 'Flow', link: (flow, { trial }) => reportPage(flow, trial) },
    turn: { title: 'Turn', kind: 'number' },
    index: { title: 'Index', kind: 'number', extra: true },
    type: { title: 'Type' },
    text: { title: 'Text', kind: 'prose' },
    name: { title: 'Name' },
    state: { title: 'State', kind: 'prose' },
    to: { title: 'To', kind: 'prose', extra: true },
    result: { title: 'Result', extra: true },
    detail: { title: 'Detail', kind: 'prose', extra: true },
    file: { title: 'File', extra: true },
    line: { title: 'Line', kind: 'number', extra: true },
  },
  attempts: {
    startedAt: { title: 'Started', kind: 'time' },
    campaign: { title: 'Campaign', link: campaignPage },
    simulated: { title: 'Kind', kind: 'simulated' },
    row: { title: 'Row', kind: 'number' },
    to: { title: 'To', link: (to) => rowsWith('attempts', { to }) },
    number: { title: 'Attempt', kind: 'number' },
    status: { title: 'Status', kind: 'status', words: ['completed', 'busy', 'no-answer', 'failed'] },
    outcome: { title: 'Outcome' },
    call: {
      title: 'Call',
      kind: 'id',
      // A call that nobody picked up has no transcript.
      link: (id, { status }) => ['in-progress', 'completed'].includes(status) && callPage(id),
    },
    reason: { title: 'Reason', kind: 'prose' },
    answeredBy: { title: 'Answered by', extra: true },
    from: { title: 'From', extra: true },
    endedAt: { title: 'Ended', kind: 'time', extra: true },
    id: { title: 'Id', kind: 'id', extra: true },
  },
  dnc: {
    phone: { title: 'Phone', link: (to) => rowsWith('attempts', { to }) },
    simulated: { title: 'Kind', kind: 'simulated' },
    reason: { title: 'Reason', kind: 'prose' },
    call: { title: 'Call', kind: 'id', link: callPage },
    addedAt: { title: 'Added', kind: 'time' },
  },
};
