import type { Snapshot } from '../conversation/machine/memory.js';
import type { Runnable } from '../conversation/runnable.js';
import { firstSnapshot, type Step } from '../conversation/step.js';
import { addTest, nextTestName } from '../script-tests/files.js';
import { parseTranscript } from '../script-tests/parse.js';
import type { Recording } from '../script-tests/record.js';
import { type RecordedTurn, transcriptOfTurns } from '../script-tests/record-turns.js';
import { rehearse } from '../script-tests/rehearse.js';

/** Prepares `run --record`, so that a wrong file is refused before the call. */
export function recorderFor(
  flow: Runnable,
  script: string,
  file: string,
  call: Pick<Recording, 'medium' | 'given'>,
): { onStep(step: Step, at: number): void; save(): Promise<void> } {
  const handovers = flow.registry.handover;
  const name = nextTestName(file, script, handovers);
  const turns: RecordedTurn[] = [];
  let last: Snapshot = firstSnapshot(flow);

  function onStep({ events, snapshot }: Step, at: number): void {
    turns.push({ at, events });
    last = snapshot;
  }

  async function save(): Promise<void> {
    const text = transcriptOfTurns(flow, turns, last, { ...call, name });
    addTest(file, script, text);
    console.log(`(saved as "${name}" in ${file})`);
    for (const test of parseTranscript(text, file, handovers).tests) {
      const { failure } = await rehearse(flow, test);
      if (failure)
        console.error(
          `The saved test does not pass yet. ${failure.message}\nMend it with: wordscript test ${file}`,
        );
    }
  }
  return { onStep, save };
}
