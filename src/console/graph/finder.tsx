import { type ReactNode, useState } from 'react';
import type { DiagramNode } from '../../graph/diagram.js';

interface Props {
  readonly nodes: readonly DiagramNode[];
  readonly onFound: (node: DiagramNode | undefined) => void;
}

/** Finds nodes by their words. Enter goes on to the next. */
export function Finder({ nodes, onFound }: Props): ReactNode {
  const [search, setSearch] = useState({ text: '', index: 0, count: 0 });

  function find(text: string, wanted: number): void {
    const words = text.trim().toLowerCase();
    const matches = nodes.filter(
      ({ label, detail }) => words && `${label} ${detail}`.toLowerCase().includes(words),
    );
    const index = wanted % (matches.length || 1);
    setSearch({ text, index, count: matches.length });
    onFound(matches[index]);
  }

  return (
    <>
      <span role="status" className="badge">
        {search.text && (search.count ? `${search.index + 1} of ${search.count}` : 'No match')}
      </span>
      <input
        type="search"
        aria-label="Find in the graph"
        placeholder="Find"
        value={search.text}
        onChange={({ target }) => find(target.value, 0)}
        onKeyDown={({ key }) => key === 'Enter' && find(search.text, search.index + 1)}
      />
    </>
  );
}
