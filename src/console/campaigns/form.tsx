import type { ComponentProps, ReactNode } from 'react';
import type { FlowSummary } from '../../server/console/protocol.js';
import { LABELS } from './labels.js';

function Field({ label, ...input }: { label: string } & ComponentProps<'input'>): ReactNode {
  return (
    <label className="field">
      <span>{label}</span>
      <input autoComplete="off" {...input} />
    </label>
  );
}

const ListField = (): ReactNode => (
  <Field label="Contact list (CSV or Excel)" name="list" type="file" required />
);

const DateOrder = (): ReactNode => (
  <label className="field">
    <span>{LABELS['date-order']}</span>
    <select name="dateOrder">
      <option value="">Found from the list</option>
      <option value="dmy">Day, month, year</option>
      <option value="mdy">Month, day, year</option>
    </select>
  </label>
);

/** A list that is added is otherwise read as the campaign's first was. */
export const AdditionFields = (): ReactNode => (
  <div className="fields campaign-basics">
    <ListField />
    <DateOrder />
  </div>
);

/** The fields of a new campaign. Each is named as the API names the option; one left empty takes its default. */
export function CampaignFields({ flows }: { flows: readonly FlowSummary[] }): ReactNode {
  return (
    <>
      <div className="fields campaign-basics">
        <label className="field">
          <span>Flow</span>
          <select name="flow" required>
            {flows.length > 1 && <option value="">Choose…</option>}
            {flows.map(({ name, dials }) => (
              <option key={name} value={name} disabled={!dials}>
                {dials ? name : `${name} (cannot dial: it needs an organization, a callback and a purpose)`}
              </option>
            ))}
          </select>
        </label>
        <ListField />
        <Field
          label="Consent, if the list has no column for it"
          name="consent"
          placeholder="How it was obtained"
        />
      </div>
      <fieldset className="carriers">
        <legend className="unseen">Calls</legend>
        <label>
          <input type="radio" name="simulate" value="true" defaultChecked />
          <span>
            <strong>Simulated calls</strong> <span className="muted">A rehearsal. No phone rings.</span>
          </span>
        </label>
        <label>
          <input type="radio" name="simulate" value="false" />
          <span>
            <strong>Real calls</strong> <span className="muted">Through your Twilio account.</span>
          </span>
        </label>
      </fieldset>
      <details className="more-options">
        <summary>Pace, retries and reading the list</summary>
        <div className="fields">
          <Field label={LABELS.rate} name="rate" inputMode="decimal" placeholder="1" />
          <Field label={LABELS.concurrency} name="concurrency" inputMode="numeric" placeholder="10" />
          <Field label={LABELS.attempts} name="attempts" inputMode="numeric" placeholder="3" />
          <Field label={LABELS['retry-after']} name="retryAfter" placeholder="1h" />
          <Field label={LABELS['start-at']} name="startAt" type="datetime-local" />
          <Field label={LABELS.country} name="country" placeholder="That of the callback number" />
          <Field label={LABELS['phone-column']} name="phoneColumn" placeholder="Found by its name" />
          <DateOrder />
        </div>
      </details>
    </>
  );
}
