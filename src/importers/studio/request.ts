import { addressOf } from './address.js';
import { bodyOf } from './body.js';
import type { Site } from './expressions.js';
import { pairsIn } from './flow.js';
import { attribute, block, element } from './markup.js';
import type { Section } from './section.js';
import { itemsOf } from './split.js';
import { pathsIn } from './survey.js';

/** The codes that splits compare a request's status with. A script can tell only those apart, and their classes. */
function testedCodes(section: Section): string[] {
  const { widget, survey } = section;
  const path = `widgets.${widget.name}.status_code`;
  const readers = survey.readersOf(widget, 'status_code');
  if (readers.some(({ type }) => type !== 'split-based-on'))
    section.mark('The status_code is rounded down to 200, 400 or 500, but for the codes that a split names.');
  const conditions = readers.flatMap(({ wires }) => wires.flatMap((wire) => wire.conditions));
  const values = conditions.flatMap(({ subject, value }) =>
    pathsIn(subject).includes(path) ? itemsOf(value) : [],
  );
  return [...new Set(values.filter((value) => /^[2-5]\d\d$/.test(value) && !/^[245]00$/.test(value)))];
}

/** The clauses for each way that a request can end but plain success, and what to do after that. */
function outcomesOf(section: Section): { clauses: string[]; success: string[] } {
  const { widget, survey } = section;
  const failed = section.next('failed') ?? section.next('fail');
  const success = section.follow('success');
  if (!section.isRead('status_code')) {
    const afterFailure = survey.from(failed);
    const afterSuccess = survey.from(section.next('success'));
    const readsError = ['parsed', 'body']
      .flatMap((field) => survey.readersOf(widget, field))
      .some((reader) => afterFailure.has(reader) && !afterSuccess.has(reader));
    const refusal = readsError ? [section.failing('status 4xx, 5xx', failed)] : [];
    return { clauses: [...refusal, section.failure(failed)], success: [success] };
  }
  const code = (value?: string): string => section.set(section.result('status_code'), value);
  const clauses = [...testedCodes(section), '4xx', '5xx'].map((each) =>
    each.startsWith('2')
      ? element('status', each, code(each), success)
      : section.failing(`status ${each}`, failed, code(each.replace('xx', '00'))),
  );
  return { clauses: [...clauses, section.failure(failed, code())], success: [code('200'), success] };
}

/** Make HTTP Request and Run Function. */
export function request(section: Section): string[] {
  const site: Site = { section, before: [] };
  const hosted = section.widget.type === 'run-function';
  if (hosted)
    section.mark(
      "A Twilio Function is not imported. This calls its URL without Twilio's signature: make it accept that, or replace it with an action. TwiML in its reply is not run.",
    );
  const written = section.setting('method').toUpperCase() || (hosted ? 'POST' : 'GET');
  const method = /^(GET|POST|PUT|PATCH|DELETE)$/.test(written) ? written : 'GET';
  if (method !== written) section.mark(`The method ${written} is not available, so this is a GET.`);

  for (const property of ['parameters', 'content_type']) section.setting(property);
  const parameters = pairsIn(section.widget.properties.parameters);
  const { url, headers } = addressOf(section.setting('url'), site, method === 'GET' ? parameters : []);
  const { fields, isForm } = method === 'GET' ? { fields: [], isForm: false } : bodyOf(parameters, site);
  const { clauses, success } = outcomesOf(section);
  const name = section.result();
  section.sets.add(name);
  return [
    ...site.before,
    ...block(`request ${name} ${url}`, [
      ...(method === (fields.length ? 'POST' : 'GET') ? [] : [attribute('method', method)]),
      ...(isForm && fields.length ? [attribute('encoding', 'form')] : []),
      ...headers,
      ...fields,
      ...clauses,
    ]),
    ...success,
  ];
}
