import type { Line } from '../line.js';
import { repeats, type Scene } from '../verb.js';
import { playAudio } from '../verbs/play.js';
import { childrenOf, type Tag } from '../xml.js';
import { type Frame, wordsOf } from './frames.js';

/** The voice of a relay: it queues what the application sends, and plays it when told to. */
export class Speaker {
  /** Whether text has come whose `last` token has not. */
  midTurn = false;
  /** The language that the caller's speech is taken to be in. */
  listensIn: string;
  #speaksIn: string;
  readonly #queue: Exclude<Frame, { type: 'end' | 'language' }>[] = [];
  readonly #line: Line;

  constructor(
    private readonly tag: Tag,
    private readonly scene: Scene,
  ) {
    const { language = 'en-US', ttsLanguage, transcriptionLanguage, welcomeGreeting } = tag.attributes;
    this.#line = scene.line;
    this.#speaksIn = ttsLanguage ?? language;
    this.listensIn = transcriptionLanguage ?? language;
    if (welcomeGreeting) this.take({ type: 'text', token: welcomeGreeting, last: true });
  }

  /** Whether a whole turn waits to be played. */
  get ready(): boolean {
    return this.#queue.length > 0 && !this.midTurn;
  }

  take(frame: Exclude<Frame, { type: 'end' }>): void {
    if (frame.type === 'language') {
      this.#speaksIn = frame.ttsLanguage ?? this.#speaksIn;
      this.listensIn = frame.transcriptionLanguage ?? this.listensIn;
    } else if (frame.type === 'text') {
      const { lang = this.#speaksIn, token, last } = frame;
      const before = this.#queue.at(-1);
      if (this.midTurn && before?.type === 'text' && before.lang === lang) before.token += token;
      else this.#queue.push({ type: 'text', token, lang });
      this.midTurn = !last;
    } else this.#queue.push(frame);
  }

  /** Plays the queue in virtual time, and gives the tokens that were spoken. */
  async play(): Promise<string[]> {
    const spoken: string[] = [];
    for (const frame of this.#queue.splice(0)) {
      try {
        if (frame.type === 'sendDigits') this.#line.emit({ type: 'tones', digits: frame.digits });
        else if (frame.type === 'play')
          await playAudio(new URL(frame.source), repeats(frame.loop), this.scene);
        else if (this.#say(frame.token, frame.lang)) spoken.push(frame.token);
      } catch (error) {
        this.#line.report(error);
      }
    }
    return spoken;
  }

  /** Reports what the session's end kept the caller from hearing. */
  cutOff(): void {
    const text = this.#queue
      .splice(0)
      .map((frame) => ('token' in frame ? frame.token : 'source' in frame ? frame.source : frame.digits))
      .join(' ')
      .trim();
    if (text) this.#line.emit({ type: 'cut-off', text });
  }

  #say(tokens: string, language = this.#speaksIn): boolean {
    const own = childrenOf(this.tag).find(({ attributes }) => attributes.code === language);
    const { ttsProvider: provider = 'ElevenLabs', voice: name } = {
      ...this.tag.attributes,
      ...own?.attributes,
    };
    const text = wordsOf(tokens, { provider, name, language });
    if (!text) return false;
    this.#line.emit({ type: 'say', text, voice: name ?? provider, language });
    this.#line.passWords(text);
    return true;
  }
}
