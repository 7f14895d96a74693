import type { ReactNode } from 'react';
import { changeQuery, useQuery } from '../router.js';

const PRESETS = [
  ['1', 'Today'],
  ['7', '7 days'],
  ['30', '30 days'],
  ['all', 'All'],
] as const;

const DATE = /^\d{4}-\d\d-\d\d$/;

/** The operator's own midnight, some days after the one that begins a date's day. */
function midnight(date: Date, later: number): string {
  return new Date(date.getFullYear(), date.getMonth(), date.getDate() + later).toISOString();
}

function presetIn(query: URLSearchParams): string | undefined {
  if (query.has('from') || query.has('to')) return undefined;
  const days = query.get('days') ?? '';
  return /^(?:all|[1-9]\d{0,3})$/.test(days) ? days : '7';
}

/** The page's period, as the API takes it. What is not a plain date goes to the server as it is, to be judged. */
export function periodIn(query: URLSearchParams): Record<string, string> {
  const days = presetIn(query);
  if (days === 'all') return {};
  if (days) return { from: midnight(new Date(), 1 - Number(days)), to: midnight(new Date(), 1) };
  const period: Record<string, string> = {};
  for (const [later, name] of ['from', 'to'].entries()) {
    const text = query.get(name) ?? '';
    const date = new Date(`${text}T00:00`);
    if (text)
      period[name] =
        DATE.test(text) && date.getDate() === Number(text.slice(8)) ? midnight(date, later) : text;
  }
  return period;
}

export function PeriodPicker(): ReactNode {
  const query = useQuery();
  const preset = presetIn(query);
  const today = new Date();
  today.setMinutes(today.getMinutes() - today.getTimezoneOffset());
  const date = (name: string, label: string): ReactNode => (
    <input
      type="date"
      aria-label={label}
      defaultValue={query.get(name) ?? ''}
      // A year is typed a digit at a time, and the year 2 is no use.
      onChange={({ target: { value } }) =>
        /^[2-9]\d{3}-/.test(value) && changeQuery({ [name]: value }, { replace: true })
      }
    />
  );

  return (
    <>
      <div className="tabs">
        {PRESETS.map(([days, title]) => (
          <button
            key={days}
            type="button"
            aria-pressed={days === preset}
            onClick={() => changeQuery({ days, from: undefined, to: undefined })}
          >
            {title}
          </button>
        ))}
        <button
          type="button"
          aria-pressed={!preset}
          onClick={() => {
            const day = today.toISOString().slice(0, 10);
            if (preset) changeQuery({ days: undefined, from: `${day.slice(0, 8)}01`, to: day });
          }}
        >
          Dates
        </button>
      </div>
      {!preset && (
        <div className="row">
          {date('from', 'First day')} – {date('to', 'Last day')}
        </div>
      )}
    </>
  );
}
