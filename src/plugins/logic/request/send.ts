import { dig, resultForStatus, type Tag, type Value } from '../../../plugin.js';
import { formOf, headerValue, jsonOf, type Part, textOf } from './parts.js';
import { replyOf } from './reply.js';
import { required, type Setting, settingNamed } from './settings.js';
import { baseOf, type Host, urlOf } from './url.js';

/** A flow of format 1 has only the first four. */
export type Params = {
  readonly name: string;
  readonly method: string;
  readonly send: string[];
  readonly auth?: string;
  readonly host?: Host;
  readonly headers?: Part[];
  readonly fields?: Part[];
  readonly form?: boolean;
  /** The results of its `status` clauses. */
  readonly statuses?: string[];
  readonly settings?: Setting[];
};

type Context = Parameters<NonNullable<Tag['run']>>[0];

function bodyOf({ args, values, params, variables }: Context): string | undefined {
  const { send, fields = [], form } = params as Params;
  if (!send.length && !fields.length) return undefined;
  // A variable keeps its type; anything else, such as call.from, is sent as its text.
  const sent = send.map(
    (name, index) => [name, dig(variables, name.split('.')) ?? (args[index + 1]?.[0]?.text || null)] as const,
  );
  const own = fields.map((field): [string, Value] => [
    field.key,
    field.value === undefined ? textOf(field, args) : values[field.value],
  ]);
  return form ? formOf([...sent, ...own]) : jsonOf(Object.fromEntries(sent), own);
}

function headersOf({ args, params, idempotencyKey }: Context, hasBody: boolean): Headers {
  const { auth, headers: own = [], form } = params as Params;
  const headers = new Headers({ accept: 'application/json, text/plain', 'idempotency-key': idempotencyKey });
  if (hasBody) headers.set('content-type', form ? 'application/x-www-form-urlencoded' : 'application/json');
  if (auth) {
    const authorization = settingNamed(auth);
    if (!authorization || /[^ -~]/.test(authorization))
      throw new Error(`${auth} does not hold a header's value`);
    headers.set('authorization', authorization);
  }
  for (const header of own) headers.set(header.key, headerValue(textOf(header, args)));
  return headers;
}

export async function send(context: Context): Promise<Record<string, Value>> {
  const {
    args: [address = []],
    params,
    signal,
    takeResult,
  } = context;
  const { name, method, host, headers: ownHeaders = [], fields = [], statuses = [] } = params as Params;
  const body = bodyOf(context);
  const headers = headersOf(context, body !== undefined);
  const url = urlOf(host ? [{ text: baseOf(host, address.length > 0) }, ...address] : address);
  // A redirect could lead anywhere, so it is not followed.
  const response = await fetch(url, { method, headers, body, signal, redirect: 'manual' }).catch((error) => {
    throw new Error(
      `${host ? `the host in ${host.env}` : url.host} cannot be reached (${error.cause?.code ?? error.name})`,
    );
  });
  const result = resultForStatus(String(response.status), statuses);
  if (!response.ok && !result) throw new Error(`the server answered ${response.status}`);
  const keys = [...ownHeaders, ...fields].flatMap(({ env }) => (env ? required(env) : []));
  // The status is the answer here, whatever kind of error page comes with it.
  const reply = await replyOf(response, keys).catch((error) => {
    if (response.ok) throw error;
    return '';
  });
  if (result) takeResult(result);
  return { [name]: reply };
}
