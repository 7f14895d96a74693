import type { Transcript, TranscriptLine } from '../../contracts/media.js';
import { escapeHtml } from '../../language/escape.js';
import { pageOf } from '../documents/shell.js';

/** A caller's words cannot start a line of their own, or steer a terminal. */
const oneLine = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');

const WRITTEN: Readonly<Record<TranscriptLine['kind'], (text: string) => string>> = {
  script: (text) => text,
  caller: (text) => `> ${text}`,
  heading: (text) => `# ${text}`,
  note: (text) => `(${text})`,
};

export function asText({ title, facts, lines }: Transcript): string {
  const width = lines.reduce((widest, { where }) => Math.max(widest, where.length), 0);
  const body = lines.flatMap(({ kind, text, spoken, depth, where }) => {
    const row = (margin: string, words: string): string =>
      `${margin.padStart(width)}  ${'  '.repeat(depth)}${words}`;
    return [
      ...(kind === 'heading' ? [''] : []),
      row(where, WRITTEN[kind](text)),
      ...(spoken ? [row('', `(said as: ${spoken})`)] : []),
    ];
  });
  const about = Object.entries(facts).map(([name, value]) => `${name}: ${value}`);
  return `${[title, ...about, ...(body[0] === '' ? [] : ['']), ...body].map(oneLine).join('\n')}\n`;
}

const STYLE = `body{max-width:52rem}
dl{display:grid;grid-template-columns:auto 1fr;gap:0 1em;padding-bottom:1em;border-bottom:1px solid var(--rule)}
dt,.where,.note,.spoken{color:var(--quiet)}
dd{margin:0}
.line{display:grid;grid-template-columns:4.5em minmax(0,1fr);gap:1em;align-items:baseline;margin:.45em 0}
.line>:last-child{margin:0;margin-inline-start:calc(var(--depth)*1.5em);justify-self:start}
.line:has(h2){margin-top:1.4em}
h2{font-size:1.15em}
.where{font:.75rem ui-monospace,monospace;text-align:end}
.note,.spoken{font-size:.9em;font-style:italic}
.spoken{display:block}
.caller{padding:.1em .7em;border-radius:.6em;background:var(--panel)}
.caller b{color:var(--accent)}`;

export function asHtml({ title, language, facts, lines }: Transcript): string {
  const about = Object.entries(facts).map(
    ([name, value]) => `<dt>${escapeHtml(name)}</dt><dd>${escapeHtml(value)}</dd>`,
  );
  const rows = lines.map(({ kind, text, spoken, depth, where }) => {
    const tag = kind === 'heading' ? 'h2' : 'p';
    const who = kind === 'caller' ? '<b lang="en">Caller</b> ' : '';
    const said = spoken ? ` <span class="spoken">Said as: ${escapeHtml(spoken)}</span>` : '';
    const words = `<${tag} class="${kind}">${who}${escapeHtml(text)}${said}</${tag}>`;
    return `<div class="line" style="--depth:${depth}"><span class="where">${escapeHtml(where)}</span>${words}</div>`;
  });
  const content = [`<h1>${escapeHtml(title)}</h1>`, `<dl lang="en">${about.join('')}</dl>`, ...rows].join(
    '\n',
  );
  return pageOf({ title, language, content, styles: [STYLE] });
}
