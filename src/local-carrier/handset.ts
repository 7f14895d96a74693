import { type CarrierCall, DIAL_RESULTS } from './call.js';
import type { Act, Line } from './line.js';

/** Why the caller cannot do this now, if they cannot. */
function objection(act: Act, line: Line, queued: boolean): string | undefined {
  if (line.waiting === 'ended') return act.type === 'hang-up' ? undefined : 'The call has ended.';
  if (act.type === 'press' && !/^[\d*#]*$/.test(act.keys)) return 'A phone has only the keys 0-9, * and #.';
  if ((act.type === 'interrupt' || act.type === 'drop') && !line.relaying)
    return 'The call is not on a relay.';
  if (act.type !== 'answer') return undefined;
  if (!DIAL_RESULTS.includes(act.result)) return `A Dial ends as ${DIAL_RESULTS.join(', ')}.`;
  if (act.target !== undefined && !line.ringing.includes(act.target)) return `${act.target} is not ringing.`;
  if (['dial', 'whisper', 'talk', 'conference', 'queue', 'pay'].includes(line.waiting) || queued)
    return undefined;
  return `There is no Dial or queue to answer: the call waits in a ${line.waiting}.`;
}

/** The caller's end of a line. `isQueued` tells whether a Gather is one that plays in a queue. */
export function handset(line: Line, isQueued: () => boolean, onAct: () => void): CarrierCall {
  const perform = (act: Act): Promise<void> =>
    line.deliver(() => {
      const refusal = objection(act, line, act.type === 'answer' && isQueued());
      if (refusal) throw new Error(refusal);
      if (line.waiting === 'ended') return undefined;
      line.heard = [];
      onAct();
      return act;
    });
  return {
    sid: line.sid,
    events: line.events,
    get waiting() {
      return line.waiting;
    },
    get ringing() {
      return line.ringing;
    },
    get queued() {
      return isQueued();
    },
    get heard() {
      return line.heard.join(' ');
    },
    say: (speech) => perform({ type: 'say', speech }),
    press: (keys) => perform({ type: 'press', keys }),
    silence: () => perform({ type: 'silence' }),
    answer: (result, target) => perform({ type: 'answer', result, target }),
    transcribe: (succeeds) => line.transcribe(succeeds),
    interrupt: (heard) => perform({ type: 'interrupt', heard }),
    dropSocket: () => perform({ type: 'drop' }),
    hangUp: () => perform({ type: 'hang-up' }),
  };
}
