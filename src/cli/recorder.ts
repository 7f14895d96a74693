import type { Turn } from '../conversation/conversation.js';
import type { Runnable } from '../conversation/runnable.js';
import { addTest, nextTestName } from '../script-tests/files.js';
import { parseTranscript } from '../script-tests/parse.js';
import type { Recording } from '../script-tests/record.js';
import { transcriptOfTurns } from '../script-tests/record-turns.js';
import { rehearse } from '../script-tests/rehearse.js';

/** Prepares `run --record`, so that a wrong file is refused before the call. Its result saves the call's turns. */
export function recorderFor(
  flow: Runnable,
  script: string,
  file: string,
  call: Pick<Recording, 'medium' | 'given'>,
): (turns: readonly Turn[]) => Promise<void> {
  const handovers = flow.registry.handover;
  const name = nextTestName(file, script, handovers);
  const startedAt = Date.now();
  return async (turns) => {
    const text = transcriptOfTurns(flow, turns, { ...call, name, startedAt });
    addTest(file, script, text);
    console.log(`(saved as "${name}" in ${file})`);
    for (const test of parseTranscript(text, file, handovers).tests) {
      const { failure } = await rehearse(flow, test);
      if (failure)
        console.error(
          `The saved test does not pass yet. ${failure.message}\nMend it with: wordscript test ${file}`,
        );
    }
  };
}
