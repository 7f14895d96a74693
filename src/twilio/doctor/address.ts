import { messageOf } from '../../contracts/logger.js';
import { type Account, isOnThisMachine } from '../account.js';
import { sign } from '../signature.js';
import { about, type Finding } from './finding.js';

const found = about('address');
const ANSWER_WITHIN_MS = 5000;
const GET_AN_ADDRESS =
  'Set PUBLIC_URL to the address of this server on the internet, or start ngrok and add --ngrok.';

/** A signed status callback that says nothing, so it changes nothing. Only our server, with our token, gives 204. */
function probe(account: Account, url: string): Promise<Response> {
  const form = { CallSid: 'doctor' };
  return fetch(url, {
    method: 'POST',
    headers: { 'x-twilio-signature': sign(account.tokens[0] ?? '', url, form) },
    body: new URLSearchParams(form),
    redirect: 'manual',
    signal: AbortSignal.timeout(ANSWER_WITHIN_MS),
  });
}

function verdictOn(base: string, { status, headers }: Response): Finding {
  if (status === 204) return found('ok', `${base} leads to a server that accepts this account's signature.`);
  if (status === 403) {
    const mend = 'Give the server the same PUBLIC_URL and TWILIO_AUTH_TOKEN as here, and restart it.';
    return found('problem', `The server at ${base} refuses this account's signature.`, mend);
  }
  if (status >= 300 && status < 400) {
    const mend = 'Set PUBLIC_URL to the final address, since Twilio loses keys across a redirect.';
    return found('problem', `${base} redirects to ${headers.get('location')}.`, mend);
  }
  const mend =
    status >= 500
      ? 'Start "wordscript serve", and check that the proxy or tunnel forwards to its PORT. Its log has any other cause.'
      : 'Check that PUBLIC_URL leads to "wordscript serve", with no sign-in before it.';
  return found(
    'problem',
    `${base}/status answers with HTTP ${status}, so calls cannot reach the server.`,
    mend,
  );
}

/** Whether Twilio's webhooks can reach this server. It is tried from this machine, which a firewall may favour. */
export async function checkAddress(account: Account, publicUrl: string | undefined): Promise<Finding> {
  if (!publicUrl)
    return found('problem', 'PUBLIC_URL is not set, so real calls are refused.', GET_AN_ADDRESS);
  if (isOnThisMachine(publicUrl) && !account.baseUrl())
    return found('problem', `Twilio cannot reach ${publicUrl}, which is this machine.`, GET_AN_ADDRESS);
  try {
    const response = await probe(account, `${publicUrl}/status`);
    await response.body?.cancel();
    return verdictOn(publicUrl, response);
  } catch (error) {
    const cause = messageOf((error as Error).cause ?? error);
    const mend =
      'Start "wordscript serve" and any tunnel before it. Check PUBLIC_URL, its DNS record and its certificate.';
    return found('problem', `${publicUrl} cannot be reached: ${cause.replace(/\.$/, '')}.`, mend);
  }
}
