import type { Turn } from '../conversation/conversation.js';
import type { Runnable } from '../conversation/runnable.js';
import { addTest, nextTestName } from '../transcripts/files.js';
import { parseTranscript } from '../transcripts/parse.js';
import type { Recording } from '../transcripts/record.js';
import { transcriptOfTurns } from '../transcripts/record-turns.js';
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
    const text = transcriptOfTurns(flow, turns, { ...call, name, startedAt });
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
