import { type ReactNode, useState } from 'react';
import type { PromptReport } from '../../server/api/shapes.js';
import { Teach } from '../editing/teach.js';
import { figure } from '../parts/wording.js';
import { Link } from '../router.js';

/** Keys, and secret answers, are no sentence to learn from. */
const isSentence = (text: string): boolean => !/^press [\d*#]+$|\*{4}/.test(text);

interface Props {
  readonly prompt: PromptReport;
  /** The flow, when its script can be changed from here. */
  readonly teachable: string | undefined;
  /** The page of every answer that did not match. */
  readonly misses: string;
}

export function Unmatched({ prompt: { state, unmatched }, teachable, misses }: Props): ReactNode {
  const [teaching, setTeaching] = useState<string>();
  const [taught, setTaught] = useState<ReadonlyMap<string, string>>(new Map());
  return (
    <>
      <ol aria-label="Answers that did not match">
        {unmatched.map(({ text, count }) => (
          <li key={text}>
            <bdi>{text}</bdi> <b>×{figure(count)}</b>
            {teachable && isSentence(text) && (
              <button
                type="button"
                aria-label={taught.has(text) ? undefined : `Teach “${text}”`}
                onClick={() => setTeaching(text)}
              >
                {taught.has(text) ? `Taught as ${taught.get(text)}` : 'Teach'}
              </button>
            )}
          </li>
        ))}
        <li>
          <Link href={misses}>See the calls</Link>
        </li>
      </ol>
      {teachable && teaching !== undefined && (
        <Teach
          flow={teachable}
          state={state}
          answer={teaching}
          onTaught={(label) => setTaught(new Map(taught).set(teaching, label))}
          onClose={() => setTeaching(undefined)}
        />
      )}
    </>
  );
}
