import {
  type Definition,
  lookupsIn,
  type Option,
  type Part,
  type Span,
  type Template,
} from '../../contracts/definition.js';
import type { Choice } from '../../contracts/turn.js';
import { MESSAGES } from './messages.js';

/** A template as a translator sees it: a sentence with placeholders, and what each one stands for. */
export interface Message {
  readonly id: string;
  readonly placeholders: ReadonlyMap<string, Span>;
}

export const baseOf = (language: string): string => language.split('-', 1)[0] ?? language;

/** Gettext's way to keep what a caller may say apart from the same words when they are heard. */
const ANSWER_CONTEXT = 'answer';
export const answerId = (phrases: readonly string[]): string =>
  `${ANSWER_CONTEXT}\u0004${phrases.join(', ')}`;

export const EXAMPLES_CONTEXT = 'examples\u0004';
/** The examples of an option are one message, so that a translation may have more or fewer. */
export const examplesId = (examples: NonNullable<Option['examples']>): string =>
  EXAMPLES_CONTEXT + examples.map(({ text }) => text).join('\n');

/** The phrases that stand for many ways of saying them, and so need no translator. */
export const BUILT_IN_PHRASE = /^(yes|no|a person)$/i;

const plainText = (template: Template): string =>
  template.map((part) => (typeof part === 'string' ? part : plainText(part.content ?? []))).join('');

const addressesIn = (template: Template): Span[] =>
  template.flatMap((part) =>
    typeof part === 'string' ? [] : part.address ? part : addressesIn(part.content ?? []),
  );

export function messageOf(template: Template): Message {
  const placeholders = new Map<string, Span>();
  const write = (part: Part): string => {
    if (typeof part === 'string') return part;
    if (part.implied) return plainText([part]);
    if (part.emphasis) {
      const tag = part.emphasis === 'strong' ? 'strong' : 'em';
      return `<${tag}>${(part.content ?? []).map(write).join('')}</${tag}>`;
    }
    const base = (lookupsIn([part])[0]?.name ?? plainText([part])).replace(/[{}]/g, '');
    let name = base;
    for (let count = 2; placeholders.has(name); count++) name = `${base}_${count}`;
    placeholders.set(name, part);
    return `{${name}}`;
  };
  return {
    id: template
      .map(write)
      .join('')
      .replace(/<\/(em|strong)>( ?)<\1>/g, '$2'),
    placeholders,
  };
}

/** Whether a message has any words of its own. */
export const hasWords = ({ id }: Message): boolean =>
  /\p{L}/u.test(id.replace(/\{[^}]*\}|<\/?(em|strong)>/g, ''));

/** The template that a translation stands for. Its text is never read as a script. */
export function fill(text: string, placeholders: ReadonlyMap<string, Span>): Part[] {
  const parts: Part[] = [];
  let emphasis: Span['emphasis'];
  for (const piece of text.split(/(\{[^{}]*\}|<\/?(?:em|strong)>)/)) {
    if (piece === '<em>' || piece === '<strong>') emphasis = piece === '<em>' ? 'moderate' : 'strong';
    else if (piece === '</em>' || piece === '</strong>') emphasis = undefined;
    else if (piece) {
      const part = (piece.startsWith('{') && placeholders.get(piece.slice(1, -1))) || piece;
      parts.push(emphasis ? { emphasis, content: [part] } : part);
    }
  }
  return parts;
}

/** Words, and the language that they turned out to be in. */
export interface Worded {
  readonly parts: Template;
  readonly language: string;
}

/** Options with examples are translated once, so that `check` and the running flow share what is learned from them. */
const taught = new WeakMap<readonly Option[], Map<string, readonly Choice[]>>();

/** Puts a flow's words into the conversation's language. */
export class Translator {
  constructor(private readonly catalogues: Definition['meta']['catalogues']) {}

  /** What a catalogue lacks stays as it was written, and is spoken with that language's voice. */
  template(parts: Template, written: string, language: string): Worded {
    if (language === written || !this.catalogues[language]) return { parts, language };
    const message = messageOf(parts);
    const translation = this.find(message.id, language);
    // A translator is not asked where a link's words went, so its address follows the whole message.
    if (translation)
      return { parts: [...fill(translation, message.placeholders), ...addressesIn(parts)], language };
    return {
      parts,
      language: hasWords(message) && baseOf(written) !== baseOf(language) ? written : language,
    };
  }

  phrases(phrases: readonly string[], language: string): readonly string[] {
    const translation = this.find(answerId(phrases), language);
    const own = phrases.map((phrase) =>
      BUILT_IN_PHRASE.test(phrase) ? this.word(phrase.toLowerCase(), language) : phrase,
    );
    if (!translation) return own;
    // However a translator words "a person", it goes on standing for every way of asking for one.
    const person = own.filter((_, i) => phrases[i]?.toLowerCase() === 'a person');
    return [...new Set([...translation.split(/\s*,\s*/).filter(Boolean), ...person])];
  }

  /** A prompt's options as they are listened for in a language. */
  options(options: readonly Option[], language: string): readonly Choice[] {
    if (!options.some(({ examples }) => examples)) return this.translated(options, language);
    const known = taught.get(options) ?? new Map<string, readonly Choice[]>();
    const choices = known.get(language) ?? this.translated(options, language);
    taught.set(options, known.set(language, choices));
    return choices;
  }

  private translated(options: readonly Option[], language: string): Choice[] {
    return options.map(({ keys, phrases, examples, keyword }) => {
      const lines = examples && this.find(examplesId(examples), language)?.match(/\S.*/g);
      return {
        keys,
        phrases: this.phrases(phrases, language),
        ...(examples && { examples: lines ?? examples.map(({ text }) => text) }),
        ...(keyword && { keyword }),
      };
    });
  }

  builtIn(name: string, language: string, values: Readonly<Record<string, Template>> = {}): Worded {
    const english = MESSAGES.en?.[name] ?? name;
    const text = this.find(english, language) ?? MESSAGES[baseOf(language)]?.[name];
    const worded = (content: Template): Template =>
      name === 'confirm' && typeof content[0] === 'string' ? [this.choice(content[0], language)] : content;
    const placeholders = new Map(
      Object.entries(values).map(([key, content]) => [key, { content: worded(content) }]),
    );
    return { parts: fill(text ?? english, placeholders), language: text ? language : 'en-US' };
  }

  word(name: string, language: string, values?: Readonly<Record<string, Template>>): string {
    return plainText(this.builtIn(name, language, values).parts);
  }

  /** The name of a response in a language, given its first phrase. */
  private choice(first: string, language: string): string {
    const start = `${answerId([first])}, `;
    const id = Object.keys(this.catalogues[language] ?? {}).find((known) => `${known}, `.startsWith(start));
    const phrases = id?.slice(answerId([]).length).split(', ') ?? [first];
    return this.phrases(phrases, language)[0] ?? first;
  }

  private find(id: string, language: string): string | undefined {
    const catalogue = this.catalogues[language];
    return catalogue && Object.hasOwn(catalogue, id) ? catalogue[id] : undefined;
  }
}
