import { type ReactNode, useMemo } from 'react';
import type { FlowDetail, FlowSummary } from '../../server/console/protocol.js';
import { Empty } from '../empty.js';
import { changeQuery, Link } from '../router.js';
import { Answers } from './answers.js';
import { Icon } from './icon.js';
import type { Speaker } from './speaker.js';
import { Transcript } from './transcript.js';
import type { Handset } from './use-call.js';

interface Props {
  readonly flows: readonly FlowSummary[];
  readonly name: string;
  readonly flow?: FlowDetail;
  readonly call: Handset;
  readonly speaker: Speaker;
}

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function Invitation({ flow }: { flow: FlowDetail }): ReactNode {
  if (!flow.version)
    return <Empty title="This script has errors">Mend them and save it, then call it here.</Empty>;
  return (
    <Empty title={`Call ${flow.diagram?.title}`}>
      {flow.sources.some(({ text }) => /\bcontact\.\w/.test(text)) ? (
        <>
          This flow is written for <Link href="/console/campaigns">campaigns</Link>. A call from here has no
          contact, so the contact's details are left blank.
        </>
      ) : (
        'No real phone rings, and trial calls stay out of the reports.'
      )}
    </Empty>
  );
}

export function HandsetPanel({ flows, name, flow, call, speaker }: Props): ReactNode {
  const lines = useMemo(() => call.replies.flatMap((reply) => reply.lines), [call.replies]);
  const { id = '', standing } = call.replies.at(-1) ?? {};

  return (
    <section className="card handset" aria-label="Phone">
      <header>
        <select
          aria-label="Flow"
          value={name}
          onChange={({ target }) => {
            speaker.play([]);
            changeQuery({ flow: target.value });
          }}
        >
          {flows.map((each) => (
            <option key={each.name} value={each.name}>
              {each.errors ? `${each.name} (has errors)` : each.name}
            </option>
          ))}
        </select>
        <button
          type="button"
          className="quiet icon"
          aria-label={speaker.on ? 'Mute' : 'Unmute'}
          title={speaker.on ? 'Mute' : 'Unmute'}
          onClick={speaker.toggle}
        >
          <Icon name={speaker.on ? 'sound' : 'muted'} />
        </button>
        <button
          type="button"
          className={`dial ${call.active ? 'danger' : 'primary'}`}
          disabled={!call.active && !flow?.version}
          onClick={call.active ? () => call.act({ type: 'hang-up' }) : call.dial}
        >
          <Icon name="phone" />
          {call.active ? 'Hang up' : 'Call'}
        </button>
      </header>
      <Transcript lines={lines}>
        {flow && !call.active && !lines.length && <Invitation flow={flow} />}
        {call.active && call.busy && <p className="by-carrier phone-waiting">Waiting…</p>}
      </Transcript>
      {call.error && (
        <p className="notice bad" role="alert">
          {call.error}
        </p>
      )}
      {standing && !call.active && (
        <div className="row phone-after">
          <button type="button" onClick={() => download(`${name}.call-${id.slice(-6)}.test`, standing.test)}>
            <Icon name="download" />
            Download as a test
          </button>
          <Link href={`/console/calls/${id}`}>Open in Calls</Link>
        </div>
      )}
      <Answers call={call} hush={() => speaker.play([])} />
    </section>
  );
}
