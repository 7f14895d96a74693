import { type ReactNode, useEffect, useState } from 'react';
import type { Taken, Teaching, Trial } from '../../server/api/editor-shapes.js';
import { send } from '../api.js';
import { Problem } from '../parts/marks.js';
import { counted, figure } from '../parts/wording.js';
import { Dialog } from './dialog.js';

/** How long typing must pause before the example is tried. */
const PAUSE = 250;
const MOST_ROWS = 200;

function wordsFor({ kind, label }: Taken): string {
  if (kind === 'unsure') return `asks “Did you mean ${label}?”`;
  return kind === 'nomatch' ? 'not understood' : kind === 'repeat' ? 'asks again' : `${label}`;
}

function Answers({ answers, label }: { answers: Trial['answers']; label: string }): ReactNode {
  return (
    <ul className="taken" aria-label={label}>
      {answers.slice(0, MOST_ROWS).map(({ text, count, now, after }) => (
        <li key={text}>
          <span>
            <bdi>{text}</bdi> {count > 1 && <span className="muted">×{figure(count)}</span>}
          </span>{' '}
          <span className="muted">
            {wordsFor(now)}
            {after && (
              <>
                {' → '}
                <span
                  className={`badge ${now.kind === 'nomatch' || now.kind === 'unsure' ? 'good' : 'warn'}`}
                >
                  {wordsFor(after)}
                </span>
              </>
            )}
          </span>
        </li>
      ))}
      {answers.length > MOST_ROWS && <li className="muted">and {figure(answers.length - MOST_ROWS)} more</li>}
    </ul>
  );
}

function Effects({ answers, warnings }: Trial): ReactNode {
  const changing = answers.filter(({ after }) => after);
  const staying = answers.filter(({ after }) => !after);
  return (
    <>
      <h3>
        {changing.length
          ? `${counted(changing.length, 'answer')} would be taken differently`
          : 'No answer would be taken differently'}
      </h3>
      {changing.length > 0 && <Answers answers={changing} label="Answers that would change" />}
      {staying.length > 0 && (
        <details>
          <summary>{counted(staying.length, 'answer')} would stay the same</summary>
          <Answers answers={staying} label="Answers that would stay" />
        </details>
      )}
      {warnings.map((warning) => (
        <p key={warning} className="notice warn">
          {warning}
        </p>
      ))}
    </>
  );
}

interface Props {
  readonly flow: string;
  readonly state: string;
  readonly answer: string;
  onTaught(label: string): void;
  onClose(): void;
}

/** Adds an answer that was not understood to a response's examples, after showing what that would change. */
export function Teach({ flow, state, answer, onTaught, onClose }: Props): ReactNode {
  const [lesson, setLesson] = useState<{ sentence: string; event?: string }>({ sentence: answer });
  const [choices, setChoices] = useState<Teaching['choices']>();
  const [result, setResult] = useState<{ lesson: object; trial?: Trial; error?: string }>();
  const { trial, error } = result?.lesson === lesson ? result : {};

  useEffect(() => {
    let wanted = true;
    const timer = setTimeout(
      async () => {
        try {
          const teaching = await send<Teaching>('POST', '/api/editor/example', { flow, state, ...lesson });
          if (wanted) setChoices(teaching.choices);
          if (wanted) setResult({ lesson, trial: teaching.trial });
        } catch (cause) {
          if (wanted) setResult({ lesson, error: (cause as Error).message });
        }
      },
      lesson.sentence === answer ? 0 : PAUSE,
    );
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [flow, state, answer, lesson]);

  async function save(): Promise<void> {
    await send('PUT', '/api/editor/script', trial?.script ?? {}).catch((cause) => {
      // If the script has changed meanwhile, the example is tried on it again.
      setLesson({ ...lesson });
      throw cause;
    });
    onTaught(choices?.find(({ event }) => event === lesson.event)?.label ?? '');
  }

  return (
    <Dialog
      title="Teach an answer"
      verb="Add the example"
      ready={Boolean(trial)}
      onSubmit={save}
      onClose={onClose}
    >
      <label className="field">
        <span>The example. It is saved in the script, so take out anything personal</span>
        <input
          value={lesson.sentence}
          autoComplete="off"
          onChange={({ target }) => setLesson({ ...lesson, sentence: target.value })}
        />
      </label>
      {choices?.length === 0 && (
        <p className="notice">This prompt has no response of its own that can take an example.</p>
      )}
      {choices && choices.length > 0 && (
        <fieldset className="meanings">
          <legend>It means</legend>
          {choices.map(({ event, label, keyword }) => (
            <label key={event}>
              <input
                type="radio"
                name="meaning"
                checked={event === lesson.event}
                onChange={() => setLesson({ ...lesson, event })}
              />
              {label} {keyword && <span className="muted">(a keyword, so at other prompts too)</span>}
            </label>
          ))}
        </fieldset>
      )}
      <div className="effects" aria-live="polite">
        {trial ? (
          <Effects {...trial} />
        ) : (
          lesson.event && !error && <p className="muted">Trying it on the stored answers…</p>
        )}
        <Problem message={error} />
      </div>
    </Dialog>
  );
}
