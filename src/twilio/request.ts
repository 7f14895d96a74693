import { parse } from 'node:querystring';
import { isLoopback } from '../http/loopback.js';
import { type Incoming, Refusal } from '../http/respond.js';
import { type CarrierName, isSimulated } from '../store/carriers.js';
import type { Account } from './account.js';
import { type Form, isSigned, signedFields } from './signature.js';

const MAX_BODY_BYTES = 100_000;

const tooLarge = (): Refusal => new Refusal(413, "A webhook's body may be at most 100 kB.");

function readForm(request: Incoming): Promise<Form> {
  return new Promise((resolve, reject) => {
    if (Number(request.headers['content-length']) > MAX_BODY_BYTES) return reject(tooLarge());
    // The application around `voiceRouter` may have read the body already.
    const { body } = request;
    if (request.readableEnded) {
      const text = typeof body === 'string' || Buffer.isBuffer(body);
      return resolve(text ? parse(String(body), '&', '=', { maxKeys: 0 }) : ((body ?? {}) as Form));
    }
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > MAX_BODY_BYTES) reject(tooLarge());
      else chunks.push(chunk);
    });
    request.on('end', () => resolve(parse(Buffer.concat(chunks).toString(), '&', '=', { maxKeys: 0 })));
    request.on('error', () => reject(new Refusal(400, 'The request was cut short.')));
  });
}

/** Who signed a request, and the origin under which they reach us. */
export interface Sender {
  readonly account: Account;
  readonly origin: string;
}

/**
 * Finds the account whose signature a request bears. Twilio's must be for `publicUrl`, or without one for our
 * local address. No forwarding header counts: anybody can send one.
 */
export function senderOf(
  request: Incoming,
  form: Form,
  accounts: readonly Account[],
  publicUrl: string | undefined,
  spell: (url: string) => string[] = (url) => [url],
): Sender {
  const { 'x-twilio-signature': signature, host = '' } = request.headers;
  if (typeof signature !== 'string') throw new Refusal(403, 'The X-Twilio-Signature header is missing.');
  const path = request.originalUrl ?? request.url;
  const fields = signedFields(form);
  for (const account of accounts) {
    const origins = publicUrl ? [publicUrl] : [];
    if (isSimulated(account.name) || (!publicUrl && isLoopback(host))) origins.push(`http://${host}`);
    const origin = origins.find((candidate) =>
      spell(candidate + path).some((url) =>
        account.tokens.some((token) => isSigned(token, signature, url, fields)),
      ),
    );
    if (origin) return { account, origin };
  }
  throw new Refusal(
    403,
    'The signature is wrong. Check TWILIO_AUTH_TOKEN, and that PUBLIC_URL is the address that Twilio calls.',
  );
}

/** Some networks spell words such as ANONYMOUS and RESTRICTED on a keypad, and send them as the caller's number. */
const WITHHELD = ['+266696687', '+7378742833', '+2562533', '+8656696', '+86282452253'];

/** A webhook whose signature has been checked. */
export interface SignedRequest {
  readonly form: Form;
  readonly account: Account;
  /** The URL under which its carrier reaches our routes. */
  readonly base: string;
}

export async function readSigned(
  request: Incoming,
  accounts: readonly Account[],
  publicUrl?: string,
): Promise<SignedRequest> {
  const form = await readForm(request);
  const { account, origin } = senderOf(request, form, accounts, publicUrl);
  const base = origin + (request.baseUrl ?? '');
  account.callbackBase = base;
  const withheld = WITHHELD.includes(field(form, 'From') ?? '');
  return { form: withheld ? { ...form, From: 'anonymous' } : form, account, base };
}

/** The simulated carrier that has signed a chat's upgrade. Undefined when the upgrade is not signed at all. */
export function trialCarrierOf(
  request: Incoming,
  accounts: readonly Account[],
  publicUrl?: string,
): CarrierName | undefined {
  if (request.headers['x-twilio-signature'] === undefined) return undefined;
  const simulated = accounts.filter(({ name }) => isSimulated(name));
  return senderOf(request, {}, simulated, publicUrl, (url) => [url.replace(/^http/, 'ws')]).account.name;
}

/** The first value of a field. */
export function field(form: Form, name: string): string | undefined {
  const value = form[name];
  // No database column can hold a NUL.
  return (Array.isArray(value) ? value[0] : value)?.replaceAll('\0', '');
}
