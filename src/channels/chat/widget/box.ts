import { LONGEST_MESSAGE, type Message, type Progress, type Question } from '../frames.js';
import { button, element } from './element.js';
import { linked } from './linked.js';
import { STYLE } from './style.js';
import type { Words } from './words.js';

/** The second tap of a double one comes within this time, and must not land on what has replaced its button. */
const DOUBLE_TAP_MS = 500;

export interface Actions {
  toggle(open: boolean): void;
  answer(turn: number, text: string): void;
  end(): void;
  restart(): void;
}

/** The chat box. It is in a shadow root, so that the page's styles and its own leave each other alone. */
export class Box {
  readonly host = document.createElement('wordscript-chat');
  private readonly root = this.host.attachShadow({ mode: 'open' });
  private readonly log = element('div', { class: 'log', role: 'log', tabindex: '0' });
  private readonly choices = element('div', { class: 'choices', role: 'group' });
  private readonly status = element('p', { class: 'status', role: 'status' });
  private readonly input = element('input', { autocomplete: 'off', maxlength: String(LONGEST_MESSAGE) });
  private readonly submit = element('button', { disabled: '' });
  private readonly form = element('form', {}, this.input, this.submit);
  private readonly launcher: HTMLElement;
  private readonly panel: HTMLElement;
  private readonly end: HTMLElement;
  private readonly again: HTMLElement;
  private readonly retry: HTMLElement;
  private prompt: Question | undefined;

  constructor(
    title: string,
    private readonly words: Words,
    private readonly actions: Actions,
  ) {
    this.launcher = button(title, { class: 'launcher', 'aria-haspopup': 'dialog' }, () => this.toggle(true));
    this.end = button(words.end, {}, actions.end);
    this.again = button(words.again, { class: 'again' }, () => {
      this.show({ messages: [] }, true);
      actions.restart();
    });
    this.retry = button(words.retry, { class: 'again' }, () => {
      this.show({ messages: [] }, false);
      actions.restart();
    });
    const close = button('✕', { 'aria-label': words.close }, () => this.toggle(false));
    const bar = element('div', { class: 'bar' }, element('h2', {}, title), this.end, close);
    const parts = [bar, this.log, this.choices, this.status, this.form, this.again, this.retry];
    this.panel = element(
      'div',
      { class: 'panel', role: 'dialog', 'aria-label': title, hidden: '' },
      ...parts,
    );
    this.log.ariaLabel = words.log;
    this.choices.ariaLabel = words.choices;
    this.submit.append(words.send);
    this.panel.addEventListener('keydown', (event) => {
      // The page's own shortcuts cannot tell that the visitor is typing.
      if (event.key.length === 1) event.stopPropagation();
      if (event.key === 'Escape') this.toggle(false);
    });
    this.root.addEventListener('click', (event) => {
      if (!(event as MouseEvent).detail || !(event.target instanceof HTMLButtonElement)) return;
      this.panel.classList.add('tapped');
      setTimeout(() => this.panel.classList.remove('tapped'), DOUBLE_TAP_MS);
    });
    this.form.addEventListener('submit', (event) => {
      event.preventDefault();
      if (this.input.value.trim()) this.answer(this.input.value.trim(), this.input);
    });
    // A constructed sheet needs no exception in the page's Content-Security-Policy.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
    this.root.adoptedStyleSheets = [sheet];
    this.root.append(this.launcher, this.panel);
    this.show({ messages: [] }, true);
  }

  /** `focus` is false when the visitor did not ask for this just now. */
  toggle(open: boolean, focus = true): void {
    this.panel.hidden = !open;
    this.launcher.hidden = open;
    this.log.scrollTop = this.log.scrollHeight;
    if (focus) (open ? this.entry : this.launcher).focus();
    this.actions.toggle(open);
  }

  /** `whole` says that the messages are all of the chat, and not only its news. */
  show({ messages, prompt, ended }: Progress, whole: boolean): void {
    const focused = this.root.activeElement;
    // What is there already stays, so that a screen reader does not read it all again after a lost connection.
    const lines = messages.map((message) => this.lineOf(message));
    const shown = whole ? [...this.log.children] : [];
    const differs = shown.findIndex((line, index) => line.textContent !== lines[index]?.textContent);
    const same = differs < 0 ? shown.length : differs;
    for (const line of shown.slice(same)) line.remove();
    this.log.append(...lines.slice(same));

    this.ask(prompt);
    this.form.hidden = this.end.hidden = Boolean(ended);
    this.again.hidden = !ended;
    this.retry.hidden = true;
    this.status.classList.remove('failed');
    this.note(ended ? this.words.ended : prompt ? '' : this.words.working);
    this.log.scrollTop = this.log.scrollHeight;
    if (focused && !focused.getClientRects().length) this.entry.focus();
  }

  /** The chat cannot be had. What was said stays, in case it can be resumed. */
  fail(): void {
    const focused = this.root.activeElement;
    this.ask(undefined);
    this.form.hidden = this.end.hidden = true;
    this.retry.hidden = false;
    this.status.classList.add('failed');
    this.note(this.words.unavailable);
    if (focused) this.retry.focus();
  }

  note(text: string): void {
    this.status.textContent = text;
  }

  private get entry(): HTMLElement {
    return [this.again, this.retry].find(({ hidden }) => !hidden) ?? this.input;
  }

  private ask(prompt: Question | undefined): void {
    // Half a secret must not come into view because the question has changed.
    if (this.prompt?.secret && !prompt?.secret) this.input.value = '';
    this.prompt = prompt;
    this.submit.disabled = !prompt;
    this.input.type = prompt?.secret ? 'password' : 'text';
    this.input.inputMode = prompt?.inputMode ?? 'text';
    this.input.ariaLabel = this.input.placeholder = prompt?.secret ? this.words.secret : this.words.message;
    const choose = (text: string, kind: string): HTMLElement =>
      // After a tap, focus in the field would bring up a phone's keyboard.
      button(text, { class: kind, lang: prompt?.language ?? '' }, ({ detail }) =>
        this.answer(text, detail ? this.log : this.input),
      );
    const { choices = [], keywords = [] } = prompt ?? {};
    this.choices.replaceChildren(
      ...choices.map((text) => choose(text, 'response')),
      ...keywords.map((text) => choose(text, 'keyword')),
    );
    this.choices.hidden = !this.choices.children.length;
  }

  private answer(text: string, focus: HTMLElement): void {
    const { prompt } = this;
    if (!prompt) return;
    this.input.value = '';
    focus.focus();
    this.show({ messages: [{ from: 'person', text: prompt.secret ? '****' : text }] }, false);
    this.actions.answer(prompt.turn, text);
  }

  private lineOf({ from, text, language }: Message): HTMLElement {
    const content =
      from === 'person' ? [element('span', { class: 'unseen' }, `${this.words.you} `), text] : linked(text);
    return element('p', { class: from, dir: 'auto', ...(language && { lang: language }) }, ...content);
  }
}
