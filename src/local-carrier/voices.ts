import { Fault } from './fault.js';

/** What a voice can do. */
export interface Voice {
  /** Characters in one Say. */
  limit: number;
  countsTags: boolean;
  /** The SSML that it lacks, as `tag` or `tag attribute`; `*` is every tag. */
  lacks: string[];
  /** Primary language subtags; empty when unknown. */
  languages: string[];
}

const POLLY_SPEAKERS: Record<string, string> = {
  ar: 'Hala Zayd',
  arb: 'Hala Zayd Zeina',
  ca: 'Arlet',
  cmn: 'Zhiyu',
  cy: 'Gwyneth',
  da: 'Mads Naja Sofie',
  de: 'Daniel Hannah Hans Marlene Vicki',
  en:
    'Aditi Amy Aria Arthur Ayanda Brian Danielle Emma Geraint Gregory Ivy Joanna Joey Justin Kajal Kendra ' +
    'Kevin Kimberly Matthew Niamh Nicole Olivia Raveena Russell Ruth Salli Stephen',
  es: 'Andres Conchita Enrique Lucia Lupe Mia Mía Miguel Pedro Penelope Sergio',
  fi: 'Suvi',
  fr: 'Celine Chantal Gabrielle Isabelle Lea Liam Mathieu Remi Rémi',
  hi: 'Aditi Kajal',
  is: 'Dora Karl',
  it: 'Adriano Bianca Carla Giorgio',
  ja: 'Kazuha Mizuki Takumi Tomoko',
  ko: 'Seoyeon',
  nb: 'Ida Liv',
  nl: 'Laura Lisa Lotte Ruben',
  pl: 'Ewa Jacek Jan Maja Ola',
  pt: 'Camila Cristiano Ines Ricardo Thiago Vitoria',
  ro: 'Carmen',
  ru: 'Maxim Tatyana',
  sv: 'Astrid Elin',
  tr: 'Burcu Filiz',
  yue: 'Hiujin',
  zh: 'Hiujin Zhiyu',
};

/** The first of these SSML features that a voice cannot take. */
export function lackedBy({ lacks }: Pick<Voice, 'lacks'>, features: string[]): string | undefined {
  return features.find((feature) => lacks.includes('*') || lacks.includes(feature));
}

/** Describes a voice by its name, or throws when no voice could have that name. */
export function voiceNamed(name: string): Voice {
  if (name === 'man' || name === 'woman' || name === 'alice') {
    const languages = name === 'alice' ? [] : ['en', 'es', 'fr', 'de', 'it'];
    return { limit: 4000, countsTags: false, lacks: ['*'], languages };
  }
  const [, speaker, engine] = /^Polly\.(\p{Lu}\p{Ll}+)(-Neural|-Generative)?$/u.exec(name) ?? [];
  if (speaker) {
    const languages = Object.entries(POLLY_SPEAKERS)
      .filter(([, speakers]) => speakers.split(' ').includes(speaker))
      .map(([language]) => language);
    return { limit: 3000, countsTags: false, lacks: engine ? ['emphasis', 'prosody pitch'] : [], languages };
  }
  const [, language] = /^Google\.([a-z]{2,3})-[A-Z]{2}-[\w-]+$/.exec(name) ?? [];
  if (language) {
    return {
      limit: 5000,
      countsTags: true,
      lacks: name.includes('Chirp') ? ['*'] : ['w'],
      languages: [language],
    };
  }
  throw new Fault(13511, `"${name}" is not a voice. Use man, woman, or a name such as Polly.Joanna-Neural.`);
}
