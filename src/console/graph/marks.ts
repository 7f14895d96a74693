import { createContext } from 'react';
import type { DiagramEdge, DiagramNode } from '../../graph/diagram.js';

export interface Note {
  readonly text: string;
  readonly tone?: 'accent' | 'good' | 'warn' | 'bad' | 'info';
}

/** What is laid over a graph. A node has its machine `states`, and an edge its `transitions`, to count by. */
export interface Marks {
  /** The machine state to light up and keep in view. */
  readonly lit?: string;
  /** A short label, such as a count, and a weight from 0 (never taken, so faint) to 1 (the busiest). */
  readonly traffic?: (edge: DiagramEdge) => { readonly label?: string; readonly weight: number } | undefined;
  /** Short badges along a node's lower edge. */
  readonly notes?: (node: DiagramNode) => readonly Note[] | undefined;
  readonly onSelect?: (node: DiagramNode) => void;
}

/** Marks reach the pieces this way, so that a change to them leaves the list of pieces as it was. */
export const MarksContext = createContext<Marks & { readonly found?: DiagramNode }>({});
