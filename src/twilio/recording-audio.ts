import { messageOf } from '../contracts/logger.js';
import { Refusal } from '../http/respond.js';
import { type Account, CHECK_CREDENTIALS } from './account.js';

const DOWNLOAD_WITHIN_MS = 120_000;

/** The id in a recording's URL. */
export const recordingIdIn = (url: string): string | undefined =>
  /\/Recordings\/(RE\w+)(?:\.\w+)?$/.exec(url)?.[1];

function refusalFor({ status }: Response): Refusal {
  if (status === 404)
    return new Refusal(404, 'The carrier has no such recording. It is not ready yet, or was deleted there.');
  if (status === 401) return new Refusal(502, `The carrier refused the credentials. ${CHECK_CREDENTIALS}`);
  const elsewhere = status >= 300 && status < 400;
  return new Refusal(
    502,
    elsewhere
      ? 'The carrier keeps this recording at another host, which is not fetched.'
      : `The carrier answered with HTTP ${status}, and no audio.`,
  );
}

/**
 * Fetches a recording as MP3. The address is built from its id and the account's own REST host, and no redirect is
 * followed, so no stored URL can lead the credentials elsewhere.
 */
export async function fetchRecording(account: Account, id: string, range?: string): Promise<Response> {
  let response: Response | undefined;
  try {
    const client = await account.client();
    const { accountSid, username, password, edge, region } = client;
    const origin =
      (await account.apiUrl()) ?? `https://${client.getHostname('api.twilio.com', edge, region)}`;
    const url = `${origin}/2010-04-01/Accounts/${accountSid}/Recordings/${encodeURIComponent(id)}.mp3`;
    for (const secret of username === accountSid ? account.tokens : [password]) {
      await response?.body?.cancel();
      response = await fetch(url, {
        headers: { authorization: `Basic ${btoa(`${username}:${secret}`)}`, ...(range && { range }) },
        redirect: 'manual',
        signal: AbortSignal.timeout(DOWNLOAD_WITHIN_MS),
      });
      if (response.status !== 401) break;
    }
  } catch (error) {
    throw new Refusal(502, `The carrier cannot be asked for the recording: ${messageOf(error)}`);
  }
  if (response?.ok && response.headers.get('content-type')?.startsWith('audio/')) return response;
  await response?.body?.cancel();
  throw refusalFor(response ?? Response.error());
}
