import { type ReactNode, useEffect, useId, useRef, useState } from 'react';

interface Props {
  readonly title: string;
  /** The words on the button that goes ahead. */
  readonly verb: string;
  /** What the operator must type first. */
  readonly phrase?: string;
  readonly children: ReactNode;
  onConfirm(): void;
  onClose(): void;
}

/** Asks before something that cannot be taken back. It is open for as long as it is rendered. */
export function Confirm({ title, verb, phrase = '', children, onConfirm, onClose }: Props): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  const [typed, setTyped] = useState('');
  useEffect(() => dialog.current?.showModal(), []);

  return (
    <dialog ref={dialog} className="card confirm" aria-labelledby={heading} onClose={onClose}>
      <form method="dialog" className="stack" onSubmit={onConfirm}>
        <h2 id={heading}>{title}</h2>
        {children}
        {phrase && (
          <label className="field">
            <span>Type “{phrase}” to go ahead</span>
            <input value={typed} autoComplete="off" onChange={({ target }) => setTyped(target.value)} />
          </label>
        )}
        <div className="row">
          <button type="button" onClick={() => dialog.current?.close()}>
            Go back
          </button>
          <button type="submit" className="danger" disabled={typed.trim().toLowerCase() !== phrase}>
            {verb}
          </button>
        </div>
      </form>
    </dialog>
  );
}
