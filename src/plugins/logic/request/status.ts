import { type Builder, childrenOf, type Element, statusResult } from '../../../plugin.js';

/** The block of each `status` clause, by the name of its result. */
export function statusesOf(request: Element, script: Builder): Record<string, () => void> {
  const seen = new Set<string>();
  const entries = childrenOf(request, 'status').map((clause) => {
    const at = clause.head?.at ?? clause.at;
    const codes =
      clause.head?.text
        .toLowerCase()
        .split(/[\s,]+/)
        .filter(Boolean) ?? [];
    const bad = codes.find((code) => !/^[2-5](\d\d|xx)$/.test(code));
    const twice = codes.find((code) => seen.has(code));
    if (bad) {
      const mend = 'Write codes like 404 or 4xx, and put what is said on a new line or in a group.';
      script.error('bad-value', `"${bad}" is not a status. ${mend}`, at);
    } else if (twice) script.error('bad-value', `An earlier status takes ${twice}. Remove one.`, at);
    for (const code of codes) seen.add(code);
    return [statusResult(codes), () => script.inside(clause)];
  });
  return Object.fromEntries(entries);
}
