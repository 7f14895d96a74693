import { type ReactNode, useState } from 'react';
import type { DiagramNode } from '../../graph/diagram.js';
import type { PromptReport } from '../../server/api/shapes.js';
import { Panel } from '../parts/panels.js';
import { figure, share } from '../parts/wording.js';
import { LOSSES } from './traffic.js';
import { Unmatched } from './unmatched.js';

const FIRST = 20;

const lost = (prompt: PromptReport): number => LOSSES.reduce((sum, { name }) => sum + prompt[name], 0);

interface PromptProps {
  readonly prompt: PromptReport;
  /** Absent when the script no longer has the prompt. */
  readonly node: DiagramNode | undefined;
  /** The page of every answer that did not match. */
  readonly misses: string;
  /** The flow, when the prompt can be taught from here. */
  readonly teachable: string | undefined;
}

export function Prompt({ prompt, node, misses, teachable }: PromptProps): ReactNode {
  return (
    <article className="prompt-report">
      <div>
        <h3>{node?.label ?? prompt.state}</h3>
        <code className="muted">
          {node ? `${node.file.split(/[\\/]/).at(-1)}:${node.line}` : 'no longer in the script'}
        </code>
      </div>
      <dl>
        <div>
          <dt>Asked</dt>
          <dd>{figure(prompt.asked)}</dd>
        </div>
        {LOSSES.map(({ name, title, tone }) => (
          <div key={name}>
            <dt>{title}</dt>
            <dd
              className={prompt[name] ? tone : 'muted'}
              title={`${figure(prompt[name])} of ${figure(prompt.asked)}`}
            >
              {share(prompt[name], prompt.asked)}
            </dd>
          </div>
        ))}
      </dl>
      {prompt.unmatched.length > 0 && <Unmatched prompt={prompt} teachable={teachable} misses={misses} />}
    </article>
  );
}

/** The prompts that lose the most people come first. */
export function Prompts(props: {
  prompts: readonly PromptReport[];
  propsOf(prompt: PromptReport): PromptProps;
}): ReactNode {
  const [all, setAll] = useState(false);
  const prompts = props.prompts.toSorted((a, b) => lost(b) - lost(a));
  return (
    <Panel
      title="Prompts"
      aside={<span className="muted">Worst first, with the answers that did not match</span>}
    >
      {prompts.slice(0, all ? undefined : FIRST).map((prompt) => (
        <Prompt key={prompt.state} {...props.propsOf(prompt)} />
      ))}
      {!all && prompts.length > FIRST && (
        <button type="button" onClick={() => setAll(true)}>
          Show all {figure(prompts.length)}
        </button>
      )}
    </Panel>
  );
}
