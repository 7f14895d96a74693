import type { Node } from './graph.js';

/** A depth-first walk with its own stack. It gives the nodes in the order in which they are finished. */
export function postorder(
  roots: Iterable<Node>,
  next: (node: Node) => readonly Node[],
  seen = new Set<Node>(),
): Node[] {
  const order: Node[] = [];
  const stack: { node: Node; rest: Node[] }[] = [];
  const enter = (node: Node): void => {
    if (seen.has(node)) return;
    seen.add(node);
    stack.push({ node, rest: [...next(node)] });
  };
  for (const root of roots) {
    enter(root);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const child = top.rest.pop();
      if (child) enter(child);
      else {
        order.push(top.node);
        stack.pop();
      }
    }
  }
  return order;
}

/** Gives each node its group: the nodes that it can reach and be reached from (Kosaraju's method). */
export function components(roots: Iterable<Node>, next: (node: Node) => readonly Node[]): Map<Node, Node[]> {
  const sources = new Map<Node, Node[]>();
  const order = postorder(roots, (node) => {
    const targets = next(node);
    for (const target of targets) if (!sources.get(target)?.push(node)) sources.set(target, [node]);
    return targets;
  });
  const groups = new Map<Node, Node[]>();
  for (const root of order.reverse()) {
    if (groups.has(root)) continue;
    const group = [root];
    groups.set(root, group);
    for (const node of group) {
      for (const source of sources.get(node) ?? []) {
        if (groups.has(source)) continue;
        groups.set(source, group);
        group.push(source);
      }
    }
  }
  return groups;
}
