import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import type { EditorSetup, Finding, SavedScript } from '../../server/api/editor-shapes.js';
import { api, send } from '../api.js';
import { useLive } from '../live.js';
import { Confirm } from '../parts/confirm.js';
import { Problem } from '../parts/marks.js';
import { useAction } from '../parts/use-action.js';
import { CLASH, merged, useDraft } from './use-draft.js';
import { ScriptView } from './view.js';

const MOST_FINDINGS = 50;

interface Props {
  readonly setup: EditorSetup;
  readonly file: string;
  /** The line to mark, and to bring into view whenever this object changes. */
  readonly mark?: Pick<Finding, 'line' | 'range'>;
  onChecked(findings: readonly Finding[] | undefined): void;
  /** For a finding in another file. */
  onVisit(finding: Finding): void;
}

export default function Editor(props: Props): ReactNode {
  const { file } = props;
  const [saved, setSaved] = useState<SavedScript>();
  const [error, setError] = useState<string>();
  // A read that began before a save must not bring the older text back.
  const turn = useRef(0);
  async function read(): Promise<void> {
    const mine = ++turn.current;
    await api<SavedScript>(`/api/editor/script?${new URLSearchParams({ file })}`).then(
      (script) => mine === turn.current && setSaved(script),
      ({ message }: Error) => setError(message),
    );
  }
  function took(script: SavedScript): void {
    turn.current++;
    setSaved(script);
  }
  const start = useEffectEvent(read);
  useEffect(() => void start(), []);
  useLive('flows', read);
  return saved ? <Loaded {...props} saved={saved} read={read} onSaved={took} /> : <Problem message={error} />;
}

interface LoadedProps extends Props {
  readonly saved: SavedScript;
  read(): Promise<void>;
  onSaved(script: SavedScript): void;
}

function Loaded({ setup, file, mark, saved, read, onSaved, onChecked, onVisit }: LoadedProps): ReactNode {
  const [kept, keep] = useDraft(`wordscript draft ${setup.project} ${file}`);
  const draft = kept?.text === saved.text ? undefined : kept;
  const [findings, setFindings] = useState<readonly Finding[]>([]);
  const [discarding, setDiscarding] = useState(false);
  const action = useAction();
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<ScriptView>(undefined);
  const behind = draft && draft.base.text !== saved.text && !action.busy;

  const changed = useEffectEvent((text: string) =>
    keep(text === saved.text ? undefined : { text, base: draft?.base ?? saved }),
  );
  const checked = useEffectEvent((found: readonly Finding[] | undefined) => {
    setFindings(found ?? []);
    onChecked(found);
  });
  const open = useEffectEvent(
    (element: HTMLElement) =>
      new ScriptView({
        host: element,
        file,
        text: (draft ?? saved).text,
        rawTags: setup.rawTags,
        onChange: (text) => changed(text),
        onChecked: (found) => checked(found),
      }),
  );
  useEffect(() => {
    if (host.current) view.current = open(host.current);
    return () => {
      view.current?.destroy();
      checked(undefined);
    };
  }, []);

  const follow = useEffectEvent(({ text }: SavedScript) => {
    if (!draft) {
      keep(undefined);
      view.current?.show(text);
    }
    view.current?.recheck();
  });
  useEffect(() => follow(saved), [saved]);
  // The mark is a line of the saved text.
  const marked = draft ? undefined : mark;
  useEffect(() => view.current?.mark(marked?.line), [marked]);
  useEffect(() => mark?.range && view.current?.goTo(mark.range.start), [mark]);

  async function save(): Promise<void> {
    if (!draft || behind) return;
    await action.run(async () => {
      const script = await send<SavedScript>('PUT', '/api/editor/script', {
        ...saved,
        text: draft.text,
      }).catch(async (error) => {
        await read();
        throw error;
      });
      // More may have been typed meanwhile.
      const text = view.current?.text ?? draft.text;
      keep(text === draft.text ? undefined : { text, base: script });
      onSaved(script);
    });
  }

  const layOut = (): Promise<void> =>
    action.run(async () => {
      const before = view.current?.text;
      const { text } = await send<{ text: string }>('POST', '/api/editor/format', { file, text: before });
      if (view.current?.text === before) view.current?.show(text);
    });

  const merge = (): Promise<void> =>
    action.run(async () => {
      const text = draft ? merged(draft, saved) : saved.text;
      view.current?.show(text);
      keep({ text, base: saved });
    });

  const shortcut = useEffectEvent((event: KeyboardEvent) => {
    if (event.key !== 's' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    save();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => shortcut(event);
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);

  const failing = findings.some(({ severity }) => severity === 'error');
  return (
    <>
      {behind && (
        <div className="notice warn row" role="alert">
          <span>
            This file has changed on disk since you began. Merge that change with yours before you save.
          </span>
          <button type="button" onClick={merge}>
            Merge
          </button>
        </div>
      )}
      {draft?.text.includes(CLASH) && (
        <p className="notice warn" role="status">
          Some lines were changed both here and on disk. Both versions are below “Yours:”. Keep one.
        </p>
      )}
      {!behind && <Problem message={action.error} />}
      <div className="editor" ref={host} />
      {findings.length > 0 && (
        <ul className="findings" aria-label="Problems">
          {findings.slice(0, MOST_FINDINGS).map((finding) => (
            <li key={`${finding.file} ${finding.line} ${finding.column} ${finding.message}`}>
              <button
                type="button"
                className={`notice ${finding.severity === 'error' ? 'bad' : 'warn'}`}
                onClick={() => (finding.range ? view.current?.goTo(finding.range.start) : onVisit(finding))}
              >
                <strong>
                  {finding.range ? 'Line ' : `${finding.file}:`}
                  {finding.line}
                </strong>{' '}
                {finding.message}
              </button>
            </li>
          ))}
        </ul>
      )}
      <footer className="row">
        <span className={draft ? 'badge warn' : 'muted'} role="status">
          {draft ? 'Not saved' : failing ? 'Saved, but not in service' : 'Saved'}
        </span>
        {draft && (
          <button type="button" className="quiet" onClick={() => setDiscarding(true)}>
            Discard
          </button>
        )}
        <button type="button" onClick={layOut}>
          Format
        </button>
        <button
          type="button"
          className={draft && !behind ? 'primary' : undefined}
          aria-disabled={!draft || behind}
          onClick={save}
        >
          Save
        </button>
      </footer>
      {discarding && (
        <Confirm
          title="Discard your changes?"
          verb="Discard them"
          onConfirm={() => view.current?.show(saved.text)}
          onClose={() => setDiscarding(false)}
        >
          <p>The editor goes back to {file} as it is on disk.</p>
        </Confirm>
      )}
    </>
  );
}
