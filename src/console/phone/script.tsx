import { lazy, type ReactNode, Suspense, useState } from 'react';
import type { Diagnostic } from '../../language/diagnostic.js';
import type { FlowDetail } from '../../server/console/protocol.js';
import { NewFlow } from '../editing/new-flow.js';
import { useSetup } from '../editing/use-setup.js';
import { Problem, Source } from './source.js';

const Editor = lazy(() => import('../editing/editor.js'));

export type Spot = Pick<Diagnostic, 'file' | 'line'>;

interface Props {
  readonly flow: FlowDetail;
  readonly spot?: Spot;
  readonly onSpot: (spot: Spot) => void;
}

export function Script({ flow, spot, onSpot }: Props): ReactNode {
  const setup = useSetup();
  const [checked, setChecked] = useState<readonly Diagnostic[]>();
  const { sources } = flow;
  const diagnostics = checked ?? flow.diagnostics;
  const [visits, setVisits] = useState(0);
  const source = sources.find(({ file }) => file === spot?.file) ?? sources[0];
  const editing = setup?.editable && /\.ws$/i.test(source?.file ?? '');
  const mark = spot?.file === source?.file ? spot : undefined;
  const elsewhere = diagnostics.filter(
    (fault) => !editing && !sources.some(({ file }) => file === fault.file),
  );
  const failing = diagnostics.some(({ severity }) => severity === 'error');

  function nextProblem(): void {
    const fault = diagnostics[visits % diagnostics.length];
    setVisits(visits + 1);
    if (fault) onSpot({ ...fault });
  }

  return (
    <section className="card panel script" aria-label="Script">
      <header>
        <h2>Script</h2>
        {sources.length > 1 ? (
          <select
            aria-label="File"
            value={source?.file}
            onChange={({ target }) => onSpot({ file: target.value, line: 0 })}
          >
            {sources.map(({ file }) => (
              <option key={file}>{file}</option>
            ))}
          </select>
        ) : (
          <span className="muted">{source?.file}</span>
        )}
        {diagnostics.length ? (
          <button type="button" className={`badge ${failing ? 'bad' : 'warn'}`} onClick={nextProblem}>
            {diagnostics.length} {diagnostics.length === 1 ? 'problem' : 'problems'}
          </button>
        ) : (
          <span className="badge good">No problems</span>
        )}
        {setup?.editable && <NewFlow className="quiet" />}
      </header>
      {elsewhere.slice(0, 3).map((fault) => (
        <Problem
          key={`${fault.file} ${fault.line} ${fault.message}`}
          {...fault}
          message={`${fault.file}:${fault.line}: ${fault.message}`}
        />
      ))}
      {source && editing && (
        <Suspense>
          <Editor
            key={source.file}
            setup={setup}
            file={source.file}
            mark={mark}
            onChecked={setChecked}
            onVisit={onSpot}
          />
        </Suspense>
      )}
      {source && setup && !editing && (
        <Source key={source.file} {...source} diagnostics={diagnostics} mark={mark} />
      )}
    </section>
  );
}
