import type { Action } from '../contracts/definition.js';
import type { CheckContext, Registered } from '../contracts/plugin.js';
import type { Place } from '../language/tree.js';
import { liveActions } from './actions.js';
import type { Edge, Graph, Node } from './paths/graph.js';
import { Shortest } from './paths/shortest.js';

/** What the standard rules work out once for a flow, and share. */
export class Survey {
  private search: Shortest | undefined;

  /** The actions that some call can run. */
  readonly live: ReadonlySet<Action>;

  constructor(readonly graph: Graph) {
    this.live = liveActions(graph);
  }

  readonly cost = (node: Node): number => this.shortest().cost(node);

  /** The shortest call that reaches a node. */
  readonly callTo = (node: Node): Edge[] => this.shortest().to(node);

  private shortest(): Shortest {
    this.search ??= new Shortest(this.graph.starts);
    return this.search;
  }
}

export type Rule = (context: CheckContext, survey: Survey, registered: Registered) => void;

/** The same for every copy of an element: a handler or a partial may be compiled many times. */
export const placeKey = ({ file, line, column }: Place): string => `${line}:${column} ${file}`;
