import { type ReactNode, useState } from 'react';
import type { Report } from '../../server/api/shapes.js';
import { Panel } from '../parts/panels.js';
import { counted } from '../parts/wording.js';

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const MOST_LABELS = 7;

/** The least round figure that is even, so that the line halfway has a whole number too. */
function ceilingOf(most: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(most, 1)));
  const tops = [1, 2, 3, 4, 6, 8, 10].map((factor) => factor * power);
  return tops.find((top) => top >= most && top % 2 === 0) ?? most;
}

export function OverTime({ report: { overTime, step } }: { report: Report }): ReactNode {
  const [pointed, point] = useState<string>();
  const busiest = overTime.reduce((most, each) => (each.calls > most.calls ? each : most), {
    at: '',
    calls: 0,
  });
  const top = ceilingOf(busiest.calls);
  const width = 100 / overTime.length;
  const hourly = step < DAY;
  const every = hourly ? 6 * Math.ceil(overTime.length / 24) : Math.ceil(overTime.length / MOST_LABELS);

  function when(at: string, format: Intl.DateTimeFormatOptions): string {
    // After the clocks change, a day's step begins an hour off midnight.
    return new Date(Date.parse(at) + (hourly ? 0 : 2 * HOUR)).toLocaleString(undefined, format);
  }
  const day = { month: 'short', day: 'numeric' } as const;
  const tick = hourly
    ? ({ hour: 'numeric', weekday: overTime.length > 25 ? 'short' : undefined } as const)
    : day;
  const reading = ({ at, calls }: typeof busiest): string =>
    `${step > DAY ? 'From ' : ''}${when(at, { ...day, hour: hourly ? 'numeric' : undefined })}: ${counted(calls, 'call')}`;
  const read = overTime.find(({ at }) => at === pointed);
  const summary = `Most on ${reading(busiest)}`;

  return (
    <Panel title="Calls over time" aside={<span className="muted">{read ? reading(read) : summary}</span>}>
      <svg className="over-time" role="img" aria-label={summary} onPointerLeave={() => point(undefined)}>
        {[0, 50, 100].map((y) => (
          <g key={y}>
            <line x2="100%" y1={`${y}%`} y2={`${y}%`} />
            <text x="-8" y={`${y}%`} dy="4" textAnchor="end">
              {(top * (1 - y / 100)).toLocaleString(undefined, { notation: 'compact' })}
            </text>
          </g>
        ))}
        {overTime.map(({ at, calls }, place) => {
          const height = calls && Math.max(1, (100 * calls) / top);
          const bar = Math.min(width * 0.72, 6);
          return (
            <g key={at} onPointerEnter={() => point(at)}>
              <rect className="slot" x={`${place * width}%`} width={`${width}%`} height="100%" />
              <rect
                x={`${(place + 0.5) * width - bar / 2}%`}
                y={`${100 - height}%`}
                width={`${bar}%`}
                height={`${height}%`}
                rx="2"
              />
              {place % every === 0 && (
                <text
                  className={place % (2 * every) ? 'minor' : ''}
                  x={`${(place + 0.5) * width}%`}
                  y="100%"
                  dy="18"
                  textAnchor="middle"
                >
                  {when(at, tick)}
                </text>
              )}
            </g>
          );
        })}
      </svg>
    </Panel>
  );
}
