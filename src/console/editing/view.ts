// CodeMirror, with the server as its language service: only the server knows the project's plugins.

import {
  autocompletion,
  type CompletionSource,
  closeBrackets,
  closeBracketsKeymap,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands';
import { indentOnInput } from '@codemirror/language';
import { linter } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { StateEffect, StateField, type Text } from '@codemirror/state';
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';
import type { Position } from 'vscode-languageserver';
import type { Completion, Finding } from '../../server/api/editor-shapes.js';
import { send } from '../api.js';
import { colours } from './colours.js';
import { hangingIndent, theme } from './theme.js';

const marking = StateEffect.define<number | undefined>();
const rechecking = StateEffect.define<null>();

/** The line that a call is at. An edit removes the mark, since lines then no longer mean the same. */
const mark = StateField.define({
  create: () => Decoration.none,
  update(marks, { effects, docChanged, newDoc }) {
    const effect = effects.find((each) => each.is(marking));
    if (!effect) return docChanged ? Decoration.none : marks;
    if (!effect.value || effect.value > newDoc.lines) return Decoration.none;
    const line = Decoration.line({ class: 'cm-marked', attributes: { 'aria-current': 'step' } });
    return Decoration.set(line.range(newDoc.line(effect.value).from));
  },
  provide: (field) => EditorView.decorations.from(field),
});

function offsetOf(doc: Text, { line, character }: Position): number {
  const { from, to } = doc.line(Math.min(line + 1, doc.lines));
  return Math.min(from + character, to);
}

const completing =
  (file: string): CompletionSource =>
  async ({ state: { doc }, pos }) => {
    const line = doc.lineAt(pos);
    const before = line.text.slice(0, pos - line.from);
    if (!before.includes('[[')) return null;
    const position = { line: line.number - 1, character: before.length };
    const asked = { file, text: doc.toString(), position };
    const found = await send<Completion>('POST', '/api/editor/complete', asked).catch(() => undefined);
    if (!found?.suggestions.length) return null;
    const options = found.suggestions.map(({ label, description, detail, text }) => ({
      label,
      detail: description ?? detail,
      apply: text,
    }));
    return { from: offsetOf(doc, found.range.start), options, validFor: /^[\p{L}\p{N}_-]+$/u };
  };

export interface ViewOptions {
  readonly host: HTMLElement;
  readonly file: string;
  readonly text: string;
  readonly rawTags: readonly string[];
  onChange(text: string): void;
  onChecked(findings: readonly Finding[]): void;
}

export class ScriptView {
  private readonly view: EditorView;

  constructor({ host, file, text, rawTags, onChange, onChecked }: ViewOptions) {
    async function check({ state: { doc } }: EditorView) {
      const findings = await send<Finding[]>('POST', '/api/editor/check', { file, text: doc.toString() });
      if (view.state.doc === doc) onChecked(findings);
      return findings.flatMap(({ range, severity, message }) =>
        range ? { from: offsetOf(doc, range.start), to: offsetOf(doc, range.end), severity, message } : [],
      );
    }
    // The page's security policy forbids style elements. In a shadow root, CodeMirror needs none.
    const root = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
    const view = new EditorView({
      root,
      parent: root,
      doc: text,
      extensions: [
        colours(rawTags),
        theme,
        hangingIndent,
        mark,
        lineNumbers(),
        highlightSpecialChars(),
        history(),
        indentOnInput(),
        closeBrackets(),
        autocompletion({ override: [completing(file)], icons: false }),
        linter((checked) => check(checked).catch(() => []), {
          delay: 300,
          needsRefresh: ({ transactions }) =>
            transactions.some(({ effects }) => effects.some((each) => each.is(rechecking))),
        }),
        keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': `Text of ${file}`, tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
      ],
    });
    this.view = view;
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Replaces only the part that differs, so that the cursor stays. It can be undone. */
  show(text: string): void {
    const old = this.text;
    if (text === old) return;
    const shortest = Math.min(old.length, text.length);
    let [from, kept] = [0, 0];
    while (from < shortest && old[from] === text[from]) from++;
    while (kept < shortest - from && old.at(-kept - 1) === text.at(-kept - 1)) kept++;
    const changes = { from, to: old.length - kept, insert: text.slice(from, text.length - kept) };
    this.view.dispatch({ changes, annotations: isolateHistory.of('full') });
  }

  /** Scrolls only the editor: moving the page too would take the phone out of sight on a small screen. */
  mark(line: number | undefined): void {
    const { view } = this;
    view.dispatch({ effects: marking.of(line) });
    if (!line || line > view.state.doc.lines || view.hasFocus) return;
    view.requestMeasure({
      read: () => view.lineBlockAt(view.state.doc.line(Math.min(line, view.state.doc.lines)).from).top,
      write(top) {
        const { scrollTop, clientHeight } = view.scrollDOM;
        if (top < scrollTop || top > scrollTop + clientHeight * 0.6)
          view.scrollDOM.scrollTop = top - clientHeight / 4;
      },
    });
  }

  goTo(position: Position): void {
    this.view.dispatch({
      selection: { anchor: offsetOf(this.view.state.doc, position) },
      scrollIntoView: true,
    });
    this.view.focus();
  }

  /** For when another file has changed. */
  recheck(): void {
    this.view.dispatch({ effects: rechecking.of(null) });
  }

  destroy(): void {
    this.view.destroy();
  }
}
