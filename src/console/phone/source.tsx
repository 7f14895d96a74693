import { type CSSProperties, memo, type ReactNode, useEffect, useMemo, useRef } from 'react';
import type { Diagnostic } from '../../language/diagnostic.js';
import { Scroller } from './scroller.js';

/** The browser lays out only the blocks that are in view, and React redraws only the block with the mark. */
const BLOCK = 100;
const BRACKETS = /(\[\[(?:[#@$!]|[a-z][\w-]*)?|\]\])/;

const coloured = (text: string): ReactNode =>
  [...text.split(BRACKETS).entries()].map(([at, part]) => (at % 2 ? <b key={at}>{part}</b> : part));

/** A wrapped line goes on under its own indentation. */
function hanging(text: string): CSSProperties {
  const indent = Math.min(text.length - text.trimStart().length, 16) + 2;
  return { paddingLeft: `${indent}ch`, textIndent: `-${indent}ch` };
}

function underlined(text: string, fault: Diagnostic | undefined): ReactNode {
  if (!fault) return coloured(text);
  const [from, to] = [fault.column - 1, fault.column - 1 + (fault.length ?? 1)];
  return (
    <>
      {coloured(text.slice(0, from))}
      <u className={fault.severity}>{text.slice(from, to)}</u>
      {coloured(text.slice(to))}
    </>
  );
}

export function Problem({ severity, id, message }: Diagnostic): ReactNode {
  return (
    <p className={`notice problem ${severity === 'error' ? 'bad' : 'warn'}`}>
      <strong>
        {severity} {id}
      </strong>{' '}
      {message}
    </p>
  );
}

interface BlockProps {
  readonly first: number;
  readonly lines: readonly string[];
  readonly faults: readonly Diagnostic[];
  readonly marked?: number;
}

const Block = memo(({ first, lines, faults, marked }: BlockProps) => (
  <div className="source-block">
    {[...lines.entries()].map(([offset, text]) => {
      const number = first + offset;
      const here = faults.filter(({ line }) => line === number);
      return (
        <div key={number} data-line={number} aria-current={number === marked ? 'step' : undefined}>
          <code style={hanging(text)}>{underlined(text, here[0])}</code>
          {here.map((fault) => (
            <Problem key={`${fault.column} ${fault.message}`} {...fault} />
          ))}
        </div>
      );
    })}
  </div>
));

interface Props {
  readonly file: string;
  readonly text: string;
  readonly diagnostics: readonly Diagnostic[];
  /** The line to mark, and to bring into view whenever this object changes. */
  readonly mark?: { readonly line: number };
}

/** One file's text, with its diagnostics under their lines. */
export function Source({ file, text, diagnostics, mark }: Props): ReactNode {
  const view = useRef<HTMLElement>(null);
  const blocks = useMemo(() => {
    const lines = text.split('\n');
    const own = diagnostics.filter((fault) => fault.file === file);
    return Array.from({ length: Math.ceil(lines.length / BLOCK) }, (_, index) => ({
      first: index * BLOCK + 1,
      lines: lines.slice(index * BLOCK, (index + 1) * BLOCK),
      faults: own.filter(({ line }) => Math.floor((line - 1) / BLOCK) === index),
    }));
  }, [file, text, diagnostics]);

  useEffect(() => {
    const frame = view.current;
    const line = mark && frame?.querySelector(`[data-line="${mark.line}"]`);
    if (!frame || !line) return;
    // scrollIntoView would move the whole page too, and take the phone out of sight on a small screen.
    const show = (): void => {
      const offset = line.getBoundingClientRect().top - frame.getBoundingClientRect().top;
      if (offset < 0 || offset > frame.clientHeight * 0.6) frame.scrollBy(0, offset - frame.clientHeight / 4);
    };
    show();
    // The blocks around it get their true heights only once they are in view.
    const timer = setTimeout(show, 100);
    return () => clearTimeout(timer);
  }, [mark]);

  return (
    <Scroller ref={view} label={`Text of ${file}`} className="source">
      {blocks.map((block) => (
        <Block
          key={block.first}
          {...block}
          marked={mark && mark.line >= block.first && mark.line < block.first + BLOCK ? mark.line : undefined}
        />
      ))}
    </Scroller>
  );
}
