import { type ReactNode, type SubmitEvent, useState } from 'react';
import { OPTIONS } from '../../reports/terms.js';
import type { FlowSummary } from '../../server/console/protocol.js';
import { useApi } from '../api.js';
import { moment } from '../parts/wording.js';
import { navigate, useQuery } from '../router.js';
import { type Column, wordsOf } from './columns.js';
import { literal, readFilter, TESTS } from './query.js';

type Named = ReadonlyMap<string, Pick<Column<never>, 'title' | 'kind' | 'words'>>;

const TIME_WORDS: Readonly<Record<string, string>> = {
  'is at least': 'is from',
  'is below': 'is before',
  'is at most': 'is up to',
  'is above': 'is after',
};

const EMPTINESS = ['is empty', 'is not empty'];

function testsFor(kind: Column<never>['kind']): string[] {
  if (wordsOf(kind)) return ['is'];
  if (kind === 'time') return ['is at least', 'is below', ...EMPTINESS];
  if (kind === 'number' || kind === 'seconds')
    return ['is', 'is not', 'is at least', 'is at most', 'is above', 'is below', ...EMPTINESS];
  return ['is', 'is not', 'contains', ...EMPTINESS];
}

const worded = (words: string, kind: Column<never>['kind']): string =>
  (kind === 'time' && TIME_WORDS[words]) || words;

/** Other rows match now, so the table goes back to its first page. */
function refilter(change: (query: URLSearchParams) => void): void {
  const url = new URL(location.href);
  change(url.searchParams);
  url.searchParams.delete('skip');
  navigate(url.href);
}

/** The filters in force, each of which can be taken off. */
export function Chips({ columns }: { columns: Named }): ReactNode {
  const filters = new Map([...useQuery()].map((pair) => [pair.join('='), pair]));
  return [...filters].map(([key, [name, filter]]) => {
    if (OPTIONS.includes(name)) return null;
    const { title = name, kind } = columns.get(name) ?? {};
    const { words, value } = readFilter(filter);
    const choices = new Map(Object.entries(wordsOf(kind) ?? {}));
    const exact = kind === 'time' && /T.*Z$/.test(value) && Date.parse(value);
    const plain = exact ? moment(value) : value.replace(/\\(.)/g, '$1');
    const text = `${title} ${worded(words, kind)} ${choices.get(value) ?? plain}`;
    return (
      <button
        key={key}
        type="button"
        className="chip"
        aria-label={`Remove the filter: ${text.trim()}`}
        onClick={() => refilter((query) => query.delete(name, filter))}
      >
        <span>{text}</span> ×
      </button>
    );
  });
}

/** The values that a column is known to have. */
function Known({
  name,
  words = [],
  items,
}: {
  name: string;
  words?: readonly string[];
  items: readonly object[];
}): ReactNode {
  const { data: flows = [] } = useApi<FlowSummary[]>(name === 'flow' ? '/api/flows' : undefined);
  const shown = items
    .map((item) => Reflect.get(item, name))
    .filter((value) => value && typeof value === 'string');
  return (
    <datalist id="known-values">
      {[...new Set([...words, ...flows.map((flow) => flow.name), ...shown])].map((value) => (
        <option key={value} value={value} />
      ))}
    </datalist>
  );
}

export function FilterForm({
  columns,
  items = [],
}: {
  columns: Named;
  items?: readonly object[];
}): ReactNode {
  const [name, setName] = useState([...columns].find(([, { kind }]) => !kind)?.[0] ?? '');
  const [chosen, setChosen] = useState('is');
  const kind = columns.get(name)?.kind;
  const tests = testsFor(kind);
  const words = tests.includes(chosen) ? chosen : tests[0];
  const form = TESTS.find((test) => test.words === words)?.form ?? '…';

  function add(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const field = event.currentTarget.elements.namedItem('value');
    const typed = String(new FormData(event.currentTarget).get('value') ?? '').trim();
    const value = kind === 'time' && typed ? new Date(typed).toISOString() : literal(typed);
    refilter((query) => query.append(name, form.split('…').join(value)));
    if (field instanceof HTMLInputElement) field.value = '';
  }

  const type = kind === 'time' ? 'datetime-local' : tests.includes('contains') ? 'text' : 'number';
  return (
    <form className="row filter" onSubmit={add}>
      <select aria-label="Column" value={name} onChange={({ target }) => setName(target.value)}>
        {[...columns].map(([each, { title }]) => (
          <option key={each} value={each}>
            {title}
          </option>
        ))}
      </select>
      <select aria-label="Test" value={words} onChange={({ target }) => setChosen(target.value)}>
        {tests.map((each) => (
          <option key={each} value={each}>
            {worded(each, kind)}
          </option>
        ))}
      </select>
      {tests.length === 1 ? (
        <select name="value" aria-label="Value">
          {Object.entries(wordsOf(kind) ?? {}).map(([value, word]) => (
            <option key={value} value={value}>
              {word}
            </option>
          ))}
        </select>
      ) : (
        form.includes('…') && (
          <input
            key={type}
            name="value"
            aria-label="Value"
            type={type}
            list={type === 'text' ? 'known-values' : undefined}
            autoComplete="off"
            required
          />
        )
      )}
      {type === 'text' && <Known name={name} words={columns.get(name)?.words} items={items} />}
      <button type="submit">Filter</button>
    </form>
  );
}
