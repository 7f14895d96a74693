import { button, element } from '../../channels/chat/widget/element.js';
import { offersOf, writtenInput } from '../../channels/written.js';
import type { Cue, Input, Prompt } from '../../contracts/turn.js';
import { MASK } from '../../conversation/secrets.js';
import { type Line, lineOf } from './lines.js';
import { Microphone } from './microphone.js';
import { voiceFor } from './web-speech.js';
import { playerWords, type Words } from './words.js';

export interface Actions {
  answer(input: Input): void;
  restart(): void;
}

/** The conversation so far, and the ways to answer. Whatever is said becomes a text node, never markup. */
export class View {
  private readonly log = element('div', { class: 'log', role: 'log', tabindex: '-1' });
  private readonly choices = element('div', { class: 'choices', role: 'group' });
  private readonly status = element('p', { class: 'status', role: 'status' });
  private readonly input = element('input', { autocomplete: 'off' });
  private readonly form = element('form', {});
  private readonly words: Words;
  private readonly microphone: Microphone;
  private readonly aloud: HTMLElement;
  private readonly again: HTMLElement;
  private prompt: Prompt | undefined;
  private lines: readonly Line[] = [];
  private playing = new AbortController();

  constructor(
    private readonly host: HTMLElement,
    private readonly clips: Readonly<Record<string, string>>,
    private readonly actions: Actions,
  ) {
    const { language, words } = playerWords(document.documentElement.lang);
    this.words = words;
    // Browsers load their voices when they are first asked for them.
    voiceFor();
    this.aloud = button(words.aloud, { 'aria-pressed': 'false' }, () => this.toggleSound());
    this.again = button(words.again, {}, () => {
      this.quieten();
      this.input.value = '';
      this.log.replaceChildren();
      this.log.focus();
      actions.restart();
    });
    this.microphone = new Microphone(words.speak, {
      opened: () => {
        // Whoever speaks to the page expects to hear it, but it must not hear itself.
        this.aloud.ariaPressed = 'true';
        this.playing.abort();
        this.status.textContent = words.listening;
        return this.prompt?.language ?? language;
      },
      heard: (speech) => this.answer(speech, { speech }),
      closed: (error) => {
        this.status.textContent = !error ? '' : error === 'no-speech' ? words.unheard : words.deaf;
      },
    });
    this.form.append(this.input, element('button', { class: 'send' }, words.send), this.microphone.button);
    this.form.addEventListener('submit', (event) => {
      event.preventDefault();
      const text = this.input.value.trim();
      if (text && this.prompt) this.answer(text, writtenInput(text, this.prompt));
    });
    this.log.ariaLabel = words.log;
    this.choices.ariaLabel = words.choices;
    const tools = element('div', { class: 'tools' }, this.status, this.aloud, this.again);
    host.lang = language;
    host.replaceChildren(this.log, this.choices, this.form, tools);
  }

  /** With no prompt, the conversation is over. */
  show(cues: readonly Cue[], prompt: Prompt | undefined): void {
    const answered = this.log.lastElementChild;
    const typing = this.form.contains(document.activeElement);
    this.lines = cues.map((cue) => lineOf(cue, this.clips, this.words.clip));
    const nodes = this.lines.flatMap(({ node }) => node ?? []);
    if (nodes.length) this.log.append(element('p', { class: 'flow', dir: 'auto' }, ...nodes));
    this.ask(prompt);
    this.status.textContent = prompt ? '' : this.words.ended;
    if (typing && !prompt) this.again.focus();
    if (answered) {
      // The controls come into view, unless that would hide the start of the reply.
      this.host.lastElementChild?.scrollIntoView({ block: 'nearest' });
      answered.scrollIntoView({ block: 'nearest' });
    }
    this.sound();
  }

  private ask(prompt: Prompt | undefined): void {
    this.prompt = prompt;
    this.form.hidden = !prompt;
    this.input.type = prompt?.secret ? 'password' : 'text';
    this.input.inputMode = prompt?.collect?.inputMode ?? 'text';
    this.input.ariaLabel = this.input.placeholder = prompt?.secret ? this.words.secret : this.words.message;
    // A browser may send what it hears to its maker.
    this.microphone.offer(!prompt?.secret && prompt?.input !== 'keys');
    this.choices.replaceChildren(...(prompt ? this.buttonsOf(prompt) : []));
    this.choices.hidden = !this.choices.childElementCount;
  }

  private buttonsOf(prompt: Prompt): HTMLElement[] {
    const keywords = prompt.choices
      .filter(({ keyword }) => keyword)
      .map(({ keys: [key], phrases: [phrase] }) => ({ key, phrase, class: 'keyword' }));
    const responses = offersOf(prompt).map((offer) => ({ ...offer, class: 'response' }));
    return [...responses, ...keywords].map(({ key, phrase, ...attributes }) => {
      const label = phrase ?? key ?? '';
      const made = button(label, { ...attributes, lang: prompt.language }, () => {
        this.log.focus({ preventScroll: true });
        this.answer(label, phrase ? { speech: phrase } : { keys: key });
      });
      if (key && phrase) made.prepend(element('kbd', { 'aria-hidden': 'true' }, key));
      return made;
    });
  }

  private answer(text: string, input: Input): void {
    const { prompt } = this;
    if (!prompt) return;
    this.quieten();
    this.prompt = undefined;
    this.input.value = '';
    const you = element('span', { class: 'unseen' }, `${this.words.you} `);
    this.log.append(element('p', { class: 'person', dir: 'auto' }, you, prompt.secret ? MASK : text));
    this.actions.answer(input);
  }

  private quieten(): void {
    this.microphone.close();
    this.playing.abort();
  }

  private toggleSound(): void {
    const on = this.aloud.ariaPressed !== 'true';
    this.aloud.ariaPressed = String(on);
    this.quieten();
    if (on && !voiceFor(this.prompt?.language ?? document.documentElement.lang))
      this.status.textContent = this.words.voiceless;
    this.sound();
  }

  private async sound(): Promise<void> {
    if (this.aloud.ariaPressed !== 'true') return;
    this.playing = new AbortController();
    const { signal } = this.playing;
    for (const line of this.lines) if (!signal.aborted) await line.sound(signal);
  }
}
