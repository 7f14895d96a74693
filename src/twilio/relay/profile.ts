import type { Voice } from '../../contracts/turn.js';
import { foreseenPrompt } from '../../conversation/choosing/offer.js';
import { languageOf } from '../../conversation/machine/world.js';
import type { Runnable } from '../../conversation/runnable.js';
import { DEFAULT_RECOGNISER, recogniserOf } from '../../conversation/speech/recognisers.js';
import { escapeXml } from '../../conversation/speech/ssml.js';
import { type Speaker, speakerOf } from '../../conversation/speech/voices.js';
import { hintsOf } from '../twiml/gather.js';

const PROVIDERS: Readonly<Record<string, string>> = { Polly: 'Amazon', Google: 'Google' };

function voiceAttributes({ name = '' }: Speaker): string {
  const [family = '', voice] = name.split('.');
  return voice ? ` ttsProvider="${PROVIDERS[family]}" voice="${voice}"` : '';
}

export const listeningLanguage = (language: string): string => recogniserOf(language) ?? DEFAULT_RECOGNISER;

/** A flow's voices and hints. A session is given them when it opens, and they cannot be changed later. */
export class Profile {
  /** The language that a session starts in. */
  readonly language: string;
  readonly attributes: string;
  readonly children: string;
  /** A session has one voice for each language. */
  private readonly speakers = new Map<string, Speaker>();

  constructor(flow: Runnable) {
    const { scopes, catalogues } = flow.definition.meta;
    const translations = Object.keys(catalogues);
    for (const scope of scopes) {
      for (const language of [languageOf(scope), ...translations]) {
        const named = speakerOf({ name: scope.voice, language });
        // `man` and `woman` exist only in Say.
        const speaker = voiceAttributes(named) ? named : speakerOf({ language });
        if (!this.speakers.has(speaker.language)) this.speakers.set(speaker.language, speaker);
      }
    }

    const prompts = Object.entries(flow.definition.states).filter(
      ([, { meta }]) => meta.wait?.kind === 'prompt',
    );
    const asked = [undefined, ...translations].flatMap((language) =>
      prompts.map(([state]) => foreseenPrompt(flow, state, language)),
    );
    const hints = hintsOf(asked, false);
    const [first = speakerOf({ language: 'en-US' })] = this.speakers.values();
    this.language = first.language;
    const listensIn = listeningLanguage(first.language);
    const listening = listensIn === first.language ? '' : ` transcriptionLanguage="${listensIn}"`;
    this.attributes = `language="${first.language}"${listening}${voiceAttributes(first)}${hints && ` hints="${escapeXml(hints)}"`}`;
    this.children = [...this.speakers.values()]
      .map((speaker) => `<Language code="${speaker.language}"${voiceAttributes(speaker)}/>`)
      .join('');
  }

  /** A language that was not foreseen is spoken by the carrier's default voice, which may take no SSML. */
  speaker(voice: Voice): Speaker {
    const { language } = speakerOf(voice);
    return this.speakers.get(language) ?? { language, features: [] };
  }
}
