import type { ReactNode } from 'react';
import type { Report } from '../../server/api/shapes.js';
import type { Nodes } from '../parts/nodes.js';
import { Panel, Scroller, Shares, Tiles } from '../parts/panels.js';
import { clock, figure, share } from '../parts/wording.js';
import { literal, rowsWith } from '../records/query.js';
import { Link } from '../router.js';
import { OverTime } from './over-time.js';

/** The filters that keep a list to a report's flow, period and kind of call. `time` is the list's column for that. */
export function scopeOf({ flow, from, to, trials }: Report, time: string): [string, string][] {
  const scope: [string, string][] = [
    ['flow', literal(flow)],
    [time, `>=${from}`],
    [time, `<${to}`],
  ];
  return trials ? scope : [...scope, ['trial', 'false']];
}

function Transfers({ transfers, nodes }: Pick<Report, 'transfers'> & { nodes: Nodes }): ReactNode {
  return (
    <Panel title="Transfers">
      <Scroller label="Table of transfers">
        <table>
          <thead>
            <tr>
              <th>To</th>
              <th className="number">Tried</th>
              <th className="number">Answered</th>
              <th className="number">Failed</th>
            </tr>
          </thead>
          <tbody>
            {transfers.map(({ state, count, answered, failed }) => (
              <tr key={state}>
                <td>{(nodes.get(state)?.label ?? state).replace(/^transfer /, '')}</td>
                <td className="number">{figure(count)}</td>
                <td className="number">{figure(answered)}</td>
                <td className="number">{figure(failed)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
    </Panel>
  );
}

export function Summary({ report, nodes }: { report: Report; nodes: Nodes }): ReactNode {
  const { calls, statuses, transfers, duration } = report;
  const scope = scopeOf(report, 'startedAt');
  const ended: [string, string][] = [...scope, ['status', '!=in-progress']];
  const countOf = (wanted: string): number => statuses.find(({ status }) => status === wanted)?.count ?? 0;
  const tile = (name: string, status: string): [string, string, string] => [
    name,
    figure(countOf(status)),
    share(countOf(status), calls),
  ];
  const outcomes = report.outcomes.map(({ outcome, count }) => ({
    name: outcome ?? 'No outcome',
    count,
    href: rowsWith('calls', {}, [...ended, ['outcome', outcome === null ? 'null' : literal(outcome)]]),
  }));
  const bands = duration.bands.map(({ under, count }, place) => {
    const least = duration.bands[place - 1]?.under ?? 0;
    return {
      name: under === null ? `${clock(least)} or more` : `${clock(least)} to ${clock(under - 1)}`,
      count,
    };
  });

  return (
    <>
      <Tiles
        tiles={[
          [
            'Calls',
            figure(calls),
            countOf('in-progress') ? `${figure(countOf('in-progress'))} in progress` : '',
          ],
          tile('Completed', 'completed'),
          tile('Hung up', 'hangup'),
          tile('Failed', 'failed'),
          ['Transfers', figure(transfers.reduce((sum, { count }) => sum + count, 0))],
          ['Mean duration', duration.mean === null ? '–' : clock(duration.mean)],
        ]}
      />
      <OverTime report={report} />
      {outcomes.length > 0 && (
        <div className="abreast">
          <Panel title="Outcomes" aside={<Link href={rowsWith('calls', {}, scope)}>List the calls</Link>}>
            <Shares shares={outcomes} />
          </Panel>
          <Panel title="Duration">
            <Shares shares={bands.slice(0, Math.max(3, bands.findLastIndex(({ count }) => count) + 1))} />
          </Panel>
          {transfers.length > 0 && <Transfers transfers={transfers} nodes={nodes} />}
        </div>
      )}
    </>
  );
}
