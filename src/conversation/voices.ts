import type { Voice } from '../engine/turn.js';
import { baseOf } from './translation.js';

export type Feature = 'break' | 'emphasis' | 'prosody' | 'pitch' | 'phoneme' | 'say-as' | 'sub';

/** A voice as Twilio names it, with the SSML that it can take. A tag that it lacks can fail a whole Say. */
export interface Speaker {
  readonly name?: string;
  readonly language: string;
  readonly features: readonly Feature[];
}

export const ALL_FEATURES: readonly Feature[] = [
  'break',
  'emphasis',
  'prosody',
  'pitch',
  'phoneme',
  'say-as',
  'sub',
];
const NEURAL: readonly Feature[] = ['break', 'prosody', 'phoneme', 'say-as', 'sub'];
const GENERATIVE: readonly Feature[] = ['break', 'say-as', 'sub'];

/** Polly's voices by language. The first of each is neural, and the default; so is a language's first country. */
const POLLY: Readonly<Record<string, string>> = {
  'en-US': 'Joanna Matthew Ivy Justin Kendra Kimberly Salli Joey Kevin Ruth Stephen Danielle Gregory',
  'en-GB': 'Amy Brian Emma Arthur',
  'en-AU': 'Olivia Nicole Russell',
  'en-IN': 'Kajal Aditi Raveena',
  'en-IE': 'Niamh',
  'en-NZ': 'Aria',
  'en-ZA': 'Ayanda',
  'es-MX': 'Mia Andres',
  'es-US': 'Lupe Pedro Penelope Miguel',
  'es-ES': 'Lucia Sergio Conchita Enrique',
  'fr-FR': 'Lea Remi Celine Mathieu',
  'fr-CA': 'Gabrielle Liam Chantal',
  'de-DE': 'Vicki Daniel Marlene Hans',
  'de-AT': 'Hannah',
  'it-IT': 'Bianca Adriano Carla Giorgio',
  'pt-BR': 'Camila Vitoria Thiago Ricardo',
  'pt-PT': 'Ines Cristiano',
  'nl-NL': 'Laura Lotte Ruben',
  'pl-PL': 'Ola Ewa Maja Jacek Jan',
  'sv-SE': 'Elin Astrid',
  'da-DK': 'Sofie Naja Mads',
  'nb-NO': 'Ida Liv',
  'fi-FI': 'Suvi',
  'ca-ES': 'Arlet',
  'ja-JP': 'Kazuha Takumi Tomoko Mizuki',
  'ko-KR': 'Seoyeon',
};

const POLLY_LANGUAGES = new Map(
  Object.entries(POLLY).flatMap(([language, names]) =>
    names.split(' ').map((name) => [name, language] as const),
  ),
);

/** The speaker for one of Twilio's voice names; undefined when the name is not of that kind. */
export function carrierVoice(name: string, language: string): Speaker | undefined {
  if (name === 'man' || name === 'woman' || name === 'alice') return { name, language, features: [] };
  const [, person, engine] = /^Polly\.([A-Z][a-z]+)(-Neural|-Generative)?$/.exec(name) ?? [];
  if (person) {
    const features = engine === '-Neural' ? NEURAL : engine ? GENERATIVE : ALL_FEATURES;
    return { name, language: POLLY_LANGUAGES.get(person) ?? language, features };
  }
  const [, locale] = /^Google\.([a-z]{2,3}-[A-Z]{2})-[\w-]+$/.exec(name) ?? [];
  return locale
    ? { name, language: locale, features: name.includes('Chirp') ? [] : ALL_FEATURES }
    : undefined;
}

/** Who speaks: the script's voice while it suits the language, and otherwise that language's default. */
export function speakerOf({ name, language }: Voice): Speaker {
  const chosen = name === undefined ? undefined : carrierVoice(name, language);
  if (chosen && baseOf(chosen.language) === baseOf(language)) return chosen;
  const nearest = POLLY[language]
    ? language
    : Object.keys(POLLY).find((known) => baseOf(known) === baseOf(language));
  if (nearest === undefined) return { language, features: [] };
  return { name: `Polly.${POLLY[nearest]?.split(' ', 1)[0]}-Neural`, language: nearest, features: NEURAL };
}
