import type { Turn } from '../conversation/conversation.js';
import type { Runnable } from '../conversation/runnable.js';
import { MASK } from '../conversation/secrets.js';
import type { CallEvent, Variables } from '../engine/turn.js';
import { toText } from '../language/value.js';
import { addTest, nextTestName } from '../transcripts/files.js';
import { parseTranscript } from '../transcripts/parse.js';
import { type Recording, replyOf, transcriptOf } from '../transcripts/record.js';
import { rehearse } from '../transcripts/rehearse.js';

/** Prepares `run --record`, so that a wrong file is refused before the call. Its result saves the call's turns. */
export function recorderFor(
  flow: Runnable,
  script: string,
  file: string,
  call: Pick<Recording, 'medium' | 'given'>,
): (turns: readonly Turn[]) => Promise<void> {
  const name = nextTestName(file, script);
  const startedAt = Date.now();
  return async (turns) => {
    const variables = turns.at(-1)?.variables ?? {};
    // An early reply may hold what the caller gave as a secret later, which only the last variables mask.
    const secret = turns.some(({ prompt }) => prompt?.secret);
    const events = turns.flatMap((turn) =>
      turn.events.map((event): CallEvent => {
        const { wait } = flow.meta(event.state);
        if (event.type !== 'result' || wait?.kind !== 'effect' || secret) return event;
        return { ...event, value: replyOf(wait, turn.variables) };
      }),
    );
    const given: Variables = Object.fromEntries(
      Object.entries(call.given ?? {}).map(([name, value]) => {
        const last = variables[name.toLowerCase()];
        return [name, toText(last).includes(MASK) ? last : value];
      }),
    );
    const text = transcriptOf(events, {
      ...call,
      name,
      startedAt,
      given,
      variables,
      definition: flow.definition,
    });
    addTest(file, script, text);
    console.log(`(saved as "${name}" in ${file})`);
    for (const test of parseTranscript(text, file).tests) {
      const { failure } = await rehearse(flow, test);
      if (failure)
        console.error(
          `The saved test does not pass yet. ${failure.message}\nMend it with: wordscript test ${file}`,
        );
    }
  };
}
