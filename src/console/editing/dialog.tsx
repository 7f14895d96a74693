import { type FormEvent, type ReactNode, useEffect, useId, useRef } from 'react';
import { Problem } from '../parts/marks.js';
import { useAction } from '../parts/use-action.js';
import './editing.css';

interface Props {
  readonly title: string;
  /** The words on the button that goes ahead. */
  readonly verb: string;
  readonly ready: boolean;
  readonly children: ReactNode;
  onSubmit(): Promise<unknown>;
  onClose(): void;
}

/** A form that stays open until its work has succeeded, and shows why it has not. */
export function Dialog({ title, verb, ready, children, onSubmit, onClose }: Props): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  const action = useAction();
  useEffect(() => dialog.current?.showModal(), []);

  function submit(event: FormEvent): void {
    event.preventDefault();
    action.run(() => onSubmit().then(() => dialog.current?.close()));
  }

  return (
    <dialog ref={dialog} className="card confirm" aria-labelledby={heading} onClose={onClose}>
      <form className="stack" onSubmit={submit}>
        <h2 id={heading}>{title}</h2>
        {children}
        <Problem message={action.error} />
        <div className="row">
          <button type="button" onClick={() => dialog.current?.close()}>
            Go back
          </button>
          <button type="submit" className="primary" disabled={!ready}>
            {verb}
          </button>
        </div>
      </form>
    </dialog>
  );
}
