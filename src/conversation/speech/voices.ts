import type { Voice } from '../../contracts/turn.js';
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
  'nl-BE': 'Lisa',
  'fr-BE': 'Isabelle',
  'tr-TR': 'Burcu Filiz',
  'ar-AE': 'Hala Zayd',
  'hi-IN': 'Kajal Aditi',
  'cmn-CN': 'Zhiyu',
  'yue-HK': 'Hiujin',
};

/** The same, where Polly has only standard voices. */
const POLLY_STANDARD: Readonly<Record<string, string>> = {
  'ru-RU': 'Tatyana Maxim',
  'ro-RO': 'Carmen',
  'is-IS': 'Dora Karl',
  'cy-GB': 'Gwyneth',
  arb: 'Zeina',
};

/** Where Polly has no voice, and Google has. */
const GOOGLE =
  'af-ZA am-ET bg-BG bn-IN cmn-TW cs-CZ el-GR eu-ES fil-PH gl-ES gu-IN he-IL hu-HU id-ID kn-IN lt-LT lv-LV ' +
  'ml-IN mr-IN ms-MY pa-IN sk-SK sr-RS ta-IN te-IN th-TH uk-UA vi-VN';

/** Languages that Twilio's voices know by another name. */
const RENAMED: Readonly<Record<string, string>> = {
  'zh-CN': 'cmn-CN',
  'zh-SG': 'cmn-CN',
  'zh-TW': 'cmn-TW',
  'zh-HK': 'yue-HK',
  'no-NO': 'nb-NO',
};

/** All that `man` and `woman` speak. */
const BASIC = ['en', 'es', 'fr', 'de', 'it'];

const pollyDefaults = (table: typeof POLLY, engine: string, features: readonly Feature[]): Speaker[] =>
  Object.entries(table).map(([language, names]) => ({
    name: `Polly.${names.split(' ', 1)[0]}${engine}`,
    language,
    features,
  }));

/** A Say with no voice gets the account's, which may not speak its language. So each language has one named. */
const DEFAULTS: readonly Speaker[] = [
  ...pollyDefaults(POLLY, '-Neural', NEURAL),
  ...pollyDefaults(POLLY_STANDARD, '', ALL_FEATURES),
  ...GOOGLE.split(' ').map((language) => ({
    name: `Google.${language}-Standard-A`,
    language,
    features: ALL_FEATURES,
  })),
];

const POLLY_LANGUAGES = new Map<string, string[]>();
for (const [language, names] of Object.entries({ ...POLLY, ...POLLY_STANDARD })) {
  for (const name of names.split(' '))
    POLLY_LANGUAGES.set(name, [...(POLLY_LANGUAGES.get(name) ?? []), language]);
}

const alike = (one: string, other: string): boolean => baseOf(one) === baseOf(other);

/** The speaker for one of Twilio's voice names; undefined when the name is not of that kind. */
export function carrierVoice(name: string, language: string): Speaker | undefined {
  if (name === 'alice') return { name, language, features: [] };
  if (name === 'man' || name === 'woman')
    return { name, language: BASIC.includes(baseOf(language)) ? language : 'en-US', features: [] };
  const [, person, engine] = /^Polly\.([A-Z][a-zéí]+)(-Neural|-Generative)?$/.exec(name) ?? [];
  if (person) {
    const features = engine === '-Neural' ? NEURAL : engine ? GENERATIVE : ALL_FEATURES;
    // Twilio writes Mía and Rémi with their accents only for the generative engine.
    const spoken = POLLY_LANGUAGES.get(person.replace('é', 'e').replace('í', 'i')) ?? [];
    return {
      name,
      language: spoken.find((each) => alike(each, language)) ?? spoken[0] ?? language,
      features,
    };
  }
  const [, locale] = /^Google\.([a-z]{2,3}-[A-Z]{2})-[\w-]+$/.exec(name) ?? [];
  return locale
    ? { name, language: locale, features: name.includes('Chirp') ? [] : ALL_FEATURES }
    : undefined;
}

/** Who speaks: the script's voice while it suits the language, and otherwise that language's default. */
export function speakerOf(voice: Voice): Speaker {
  const language = RENAMED[voice.language] ?? voice.language;
  const chosen = voice.name === undefined ? undefined : carrierVoice(voice.name, language);
  if (chosen && alike(chosen.language, language)) return chosen;
  return (
    DEFAULTS.find((speaker) => speaker.language === language) ??
    DEFAULTS.find((speaker) => alike(speaker.language, language)) ?? { language, features: [] }
  );
}
