import { type MouseEvent, type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import type { Circumstances, FlowDetail, FlowSummary } from '../../server/console/protocol.js';
import { Empty } from '../empty.js';
import { DownloadTest } from '../parts/download-test.js';
import { Icon } from '../parts/icon.js';
import { changeQuery, Link } from '../router.js';
import { Answers } from './answers.js';
import { CircumstancesForm, contactFieldsOf, filledIn } from './circumstances.js';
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

function Invitation({ flow }: { flow: FlowDetail }): ReactNode {
  if (!flow.version)
    return <Empty title="This script has errors">Mend them and save it, then call it here.</Empty>;
  return (
    <Empty title={`Call ${flow.diagram?.title}`}>
      {contactFieldsOf(flow).length ? (
        <>
          This flow is written for <Link href="/console/campaigns">campaigns</Link>. Give it a contact under
          “Caller and clock”.
        </>
      ) : (
        'No real phone rings, and trial calls stay out of the reports.'
      )}
    </Empty>
  );
}

export function HandsetPanel({ flows, name, flow, call, speaker }: Props): ReactNode {
  const lines = useMemo(() => call.replies.flatMap((reply) => reply.lines), [call.replies]);
  const [circumstances, setCircumstances] = useState<Circumstances>({});
  const gone = !flows.some((each) => each.name === name);
  const { id = '', standing } = call.replies.at(-1) ?? {};

  // When a call ends, whatever was used to answer it is gone or disabled.
  const dialButton = useRef<HTMLButtonElement>(null);
  const ended = !call.active && lines.length > 0;
  useEffect(() => {
    if (ended && document.activeElement?.matches('body, :disabled'))
      dialButton.current?.focus({ preventScroll: true });
  }, [ended]);

  function toggleCall({ detail }: MouseEvent): void {
    // The second click of a double one would undo the first.
    if (detail > 1) return;
    if (call.active) call.hangUp();
    else if (flow) {
      // The address holds the page to this flow, whatever happens to the folder during the call.
      changeQuery({ flow: name }, { replace: true });
      call.dial(filledIn(circumstances, flow));
    }
  }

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
          {gone && <option>{name}</option>}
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
          ref={dialButton}
          className={`dial ${call.active ? 'danger' : 'primary'}`}
          disabled={!call.active && (gone || !flow?.version)}
          onClick={toggleCall}
        >
          <Icon name="phone" />
          {call.active ? 'Hang up' : 'Call'}
        </button>
      </header>
      {flow && (
        <CircumstancesForm
          flow={flow}
          value={circumstances}
          calling={call.active && lines.length > 0}
          onChange={setCircumstances}
        />
      )}
      <Transcript lines={lines}>
        {flow && !call.active && !lines.length && <Invitation flow={flow} />}
        {call.active && call.busy && <p className="by-carrier phone-waiting">Waiting…</p>}
        {call.dropped && (
          <p className="by-fault">The call was cut off: the connection to the server was lost.</p>
        )}
      </Transcript>
      {call.error && (
        <p className="notice bad" role="alert">
          {call.error}
        </p>
      )}
      {standing && !call.active && (
        <div className="row phone-after">
          <DownloadTest key={id} id={id} flow={name} />
          <Link href={`/console/calls/${id}`}>Open in Calls</Link>
        </div>
      )}
      <Answers call={call} hush={() => speaker.play([])} />
    </section>
  );
}
