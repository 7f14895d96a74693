import { type ReactNode, useEffect, useRef } from 'react';
import type { Circumstances, FlowDetail } from '../../server/console/protocol.js';

interface Props {
  readonly flow: FlowDetail;
  readonly value: Circumstances;
  /** A call is under way, and its transcript needs the room. */
  readonly calling: boolean;
  readonly onChange: (value: Circumstances) => void;
}

/** The columns of a contact that a script reads. */
export function contactFieldsOf({ sources }: FlowDetail): string[] {
  const names = sources.flatMap(({ file, text }) =>
    /\.ws$/i.test(file) ? (text.match(/(?<=(?<![\w.])contact\.)[\p{L}\p{N}_]+/giu) ?? []) : [],
  );
  return [...new Set(names.map((name) => name.toLowerCase()))];
}

/** Only what was filled in, and of the contact only what this script reads. */
export function filledIn({ from, clock, contact = {} }: Circumstances, flow: FlowDetail): Circumstances {
  const fields = contactFieldsOf(flow).flatMap((name) => (contact[name] ? [[name, contact[name]]] : []));
  return {
    ...(from && { from }),
    ...(clock && { clock }),
    ...(fields.length > 0 && { contact: Object.fromEntries(fields) }),
  };
}

/** Who the next call is from, and when. What is set stays in view when this is closed, so that it surprises nobody. */
export function CircumstancesForm({ flow, value, calling, onChange }: Props): ReactNode {
  const details = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    if (calling) details.current?.removeAttribute('open');
  }, [calling]);
  const { from, clock, contact } = filledIn(value, flow);
  const set = [from, clock?.replace('T', ' '), contact && Object.values(contact)[0]].filter(Boolean);
  return (
    <details ref={details} className="circumstances">
      <summary>
        Caller and clock <span className="muted">{set.join(' · ')}</span>
      </summary>
      <div>
        <label className="field">
          <span>Caller's number</span>
          <input
            type="tel"
            placeholder="+1 202 555 0123"
            value={from ?? ''}
            onChange={({ target }) => onChange({ ...value, from: target.value })}
          />
        </label>
        <label className="field">
          <span>Clock, in the script's time zone</span>
          <input
            type="datetime-local"
            value={clock ?? ''}
            onChange={({ target }) => onChange({ ...value, clock: target.value })}
          />
        </label>
        {contactFieldsOf(flow).map((name) => (
          <label key={name} className="field">
            <span>contact.{name}</span>
            <input
              autoComplete="off"
              value={contact?.[name] ?? ''}
              onChange={({ target }) =>
                onChange({ ...value, contact: { ...value.contact, [name]: target.value } })
              }
            />
          </label>
        ))}
      </div>
    </details>
  );
}
