import type { Site } from './expressions.js';
import { isFields, recordsIn, textOf } from './flow.js';
import { attribute, block } from './markup.js';
import type { Section } from './section.js';
import { assignment, termOf, wordsOf } from './templates.js';

type Pair = readonly [key: string, value: string];

/** A reserved name that never resolves: until it is replaced, the request takes its failure wire. */
const NO_HOST = 'https://example.invalid';

/** The fields of a JSON body, when it is a flat object. */
function fieldsOf(body: string): Pair[] | undefined {
  const quotedValues = body.replace(
    /("(?:[^"\\]|\\.)*")|\{\{[^{}]*\}\}/g,
    (whole, text) => text ?? JSON.stringify(whole),
  );
  try {
    const fields: unknown = JSON.parse(quotedValues);
    if (!isFields(fields) || Object.values(fields).some((value) => value && typeof value === 'object'))
      return undefined;
    return Object.entries(fields).map(([key, value]) => [
      key,
      typeof value === 'string' ? value : `{{${value}}}`,
    ]);
  } catch {
    return undefined;
  }
}

function addressOf(section: Section): string {
  const written = section.survey.withConstants(section.setting('url'));
  const [, scheme = '', login, host = '', path = ''] =
    /^(https?:\/\/)([^/?#]*@)?([^/?#]*)(.*)$/is.exec(written) ?? [];
  if (login || section.setting('add_twilio_auth') === 'true')
    section.mark(
      'Credentials are left out. Put the Authorization header in an environment variable, and name it in an auth attribute.',
    );
  if (/^[^\s{}$]+$/.test(host) && URL.canParse(scheme + host)) return scheme + host + path;
  section.mark(
    `The address "${scheme ? scheme + host : written}" has no fixed host. Write yours in place of example.invalid.`,
  );
  return NO_HOST + (path || '/');
}

/** The variables to send, each set under its parameter's name. */
function sent(pairs: readonly Pair[], { section, before }: Site): string[] {
  return pairs.map(([key, value]) => {
    const same = value.replace(/\s/g, '');
    if ((same === `{{flow.variables.${key}}}` || same === `{{flow.data.${key}}}`) && /^\w+$/.test(key)) {
      if (termOf(same, { section, before }) === key) return key;
    }
    const name = section.names.local(key);
    if (name !== key)
      section.mark(`The parameter "${key}" is sent as "${name}". Have the service read that name.`);
    before.push(...assignment(name, value, section));
    return name;
  });
}

/** Make HTTP Request and Run Function. */
export function request(section: Section): string[] {
  const site: Site = { section, before: [] };
  const hosted = section.widget.type === 'run-function';
  if (hosted)
    section.mark(
      "A Twilio Function is not imported. This calls its URL with JSON and without Twilio's signature: make it accept that, or replace it with an action. TwiML in its reply is not run.",
    );
  const written = section.setting('method').toUpperCase() || (hosted ? 'POST' : 'GET');
  const method = /^(GET|POST|PUT|PATCH|DELETE)$/.test(written) ? written : 'GET';
  if (method !== written) section.mark(`The method ${written} is not available, so this is a GET.`);

  section.setting('parameters');
  const body = section.setting('body');
  const fields = body && method !== 'GET' ? fieldsOf(body) : undefined;
  if (body && !fields)
    section.mark(
      `This body is not sent: ${body}. Set its values as variables, and list them in a send attribute.`,
    );
  const parameters = recordsIn(section.widget.properties.parameters).map(
    ({ key, value }): Pair => [textOf(key), textOf(value)],
  );
  const pairs = [...parameters, ...(fields ?? [])];
  if (!section.setting('content_type').includes('json') && !hosted && method !== 'GET' && pairs.length)
    section.mark('Studio sent a form, and this sends JSON. Have the service accept it.');

  let url = addressOf(section);
  for (const [key, value] of method === 'GET' ? pairs : []) {
    const given = /\{[{%]/.test(value) ? value : new URLSearchParams({ value }).toString().slice(6);
    url += `${url.includes('?') ? '&' : '?'}${new URLSearchParams([[key, '']])}${given}`;
  }
  const address = wordsOf(url, site).replace(/\[\[\$ [^\]]*\]\]|[ "]/g, (found) =>
    found.length > 1 ? found : encodeURI(found),
  );
  const send = method === 'GET' ? [] : sent(pairs, site);
  const name = section.result();
  section.sets.add(name);
  return [
    ...site.before,
    ...block(`request ${name} ${address}`, [
      ...(method === (send.length ? 'POST' : 'GET') ? [] : [attribute('method', method)]),
      ...(send.length ? [attribute('send', send.join(', '))] : []),
      section.failure(section.next('failed') ?? section.next('fail')),
    ]),
    section.follow('success'),
  ];
}
