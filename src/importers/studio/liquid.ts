export interface Branch {
  /** A Liquid condition; absent for `else`. */
  readonly condition?: string;
  readonly body: Piece[];
}

export type Piece =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'output'; readonly source: string }
  | { readonly kind: 'choice'; readonly branches: Branch[]; readonly negated: boolean }
  | { readonly kind: 'assign'; readonly name: string; readonly body: Piece[] }
  | { readonly kind: 'for'; readonly name: string; readonly list: string; readonly body: Piece[] };

interface Open {
  readonly tag: string;
  readonly rest: string;
  readonly outer: Piece[];
  readonly branches?: Branch[];
}

/** Each level becomes several elements, which may nest only so far. */
const DEEPEST = 20;

/** Splits at a separator, except inside quotes. */
export function splitOutside(source: string, separator: RegExp): string[] {
  const parts: string[] = [];
  let from = 0;
  for (const found of source.matchAll(new RegExp(`"[^"]*"|'[^']*'|(${separator.source})`, 'g'))) {
    if (!found[1]) continue;
    parts.push(source.slice(from, found.index));
    from = found.index + found[0].length;
  }
  return [...parts, source.slice(from)].map((part) => part.trim());
}

/** Reads a Liquid template. `unusual` gets each tag that is left out. */
export function parseLiquid(template: string, unusual: (source: string) => void): Piece[] {
  const top: Piece[] = [];
  const stack: Open[] = [];
  let body = top;
  const branch = ({ branches }: Open, condition?: string): void => {
    body = [];
    branches?.push({ condition, body });
  };
  const enter = (open: Open, piece: Piece | undefined, inner: Piece[]): void => {
    if (piece) body.push(piece);
    stack.push(open);
    body = inner;
  };

  function readTag(source: string): boolean {
    const [, tag = '', rest = ''] = /^(\w*)\s*(.*)$/s.exec(source) ?? [];
    const open = stack.at(-1);
    const opening = { tag, rest, outer: body };
    const inner: Piece[] = [];
    const [, name = '', value = ''] = /^([\w-]+)(?:\s*=|\s+in\s|$)\s*(.*)$/s.exec(rest) ?? [];
    if (open && tag === `end${open.tag}`) body = stack.pop()?.outer ?? top;
    else if (open?.branches && tag === 'else') branch(open);
    else if (open?.branches && tag === 'elsif') branch(open, rest);
    else if (open?.tag === 'case' && tag === 'when') {
      const values = splitOutside(rest, /,|\sor\s/);
      branch(open, values.map((each) => `${open.rest} == ${each}`).join(' or '));
    } else if (tag === 'assign' && value)
      body.push({ kind: 'assign', name, body: [{ kind: 'output', source: value }] });
    else if (stack.length >= DEEPEST) return false;
    else if (tag === 'if' || tag === 'unless' || tag === 'case') {
      const branches = tag === 'case' ? [] : [{ condition: rest, body: inner }];
      enter({ ...opening, branches }, { kind: 'choice', branches, negated: tag === 'unless' }, inner);
    } else if (tag === 'capture' && name) enter(opening, { kind: 'assign', name, body: inner }, inner);
    else if (tag === 'for' && value) enter(opening, { kind: 'for', name, list: value, body: inner }, inner);
    else if (tag === 'comment') enter(opening, undefined, inner);
    else return false;
    return true;
  }

  const parts = template.split(/(\{\{[^{}]*\}\}|\{%(?:(?!\{%).)*?%\})/s);
  for (const [index, part] of parts.entries()) {
    if (index % 2 === 0) {
      let text = /-[%}]\}$/.test(parts[index - 1] ?? '') ? part.trimStart() : part;
      if (/^\{[{%]-/.test(parts[index + 1] ?? '')) text = text.trimEnd();
      if (/\{[{%]/.test(text)) unusual('with an opening brace that is never closed');
      if (text) body.push({ kind: 'text', text });
      continue;
    }
    const source = part.slice(2, -2).replace(/^-|-$/g, '').trim();
    if (part.startsWith('{{')) body.push({ kind: 'output', source });
    else if (!readTag(source)) unusual(part);
  }
  for (const { tag } of stack) unusual(`{% ${tag} %} with no end`);
  return top;
}
