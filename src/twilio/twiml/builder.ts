import type VoiceResponse from 'twilio/lib/twiml/VoiceResponse.js';
import { NOT_XML } from '../../conversation/speech/ssml.js';

/** What is left of Twilio's 64 kB beside the speech of a document. */
const MOST_BYTES = 24_000;

/** An element that holds the place of speech, which is written as XML elsewhere. Escaped text can never spell it. */
export const SPEECH = 'WordscriptSpeech';

/** The twilio package's builder, which escapes all that it is given, and a way to take its verbs. */
export async function createResponse(): Promise<{ response: VoiceResponse; verbs(speech: string): string }> {
  // The whole package is slow to load, and this one file is not.
  const { default: Builder } = await import('twilio/lib/twiml/VoiceResponse.js');
  const response = new Builder();
  return {
    response,
    verbs(speech) {
      const written = /<Response>(.*)<\/Response>$/s.exec(response.toString())?.[1] ?? '';
      const xml = written.replaceAll(`<${SPEECH}/>`, () => speech);
      const bytes = Buffer.byteLength(xml);
      if (bytes > MOST_BYTES) throw new Error(`its TwiML has ${bytes} bytes, and may have ${MOST_BYTES}`);
      return xml.replace(NOT_XML, '');
    },
  };
}
