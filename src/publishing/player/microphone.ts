import { button } from '../../channels/chat/widget/element.js';
import { type Recognition, recognitionMaker } from './web-speech.js';

export interface Listener {
  /** Listening is about to begin. It gives the language to listen for. */
  opened(): string;
  heard(speech: string): void;
  /** `error` is the browser's name for it, such as `no-speech`. */
  closed(error?: string): void;
}

/** A button that listens for one answer. It is hidden in a browser with no speech recognition. */
export class Microphone {
  readonly button: HTMLButtonElement;
  private readonly Maker = recognitionMaker();
  private recognition: Recognition | undefined;

  constructor(
    label: string,
    private readonly listener: Listener,
  ) {
    this.button = button(label, { 'aria-pressed': 'false' }, () =>
      this.recognition ? this.close() : this.open(),
    );
    this.offer(true);
  }

  offer(wanted: boolean): void {
    this.button.hidden = !wanted || !this.Maker;
  }

  close(error?: string): void {
    const { recognition } = this;
    if (!recognition) return;
    this.recognition = undefined;
    recognition.onresult = recognition.onerror = recognition.onend = null;
    recognition.abort();
    this.button.ariaPressed = 'false';
    this.listener.closed(error);
  }

  private open(): void {
    if (!this.Maker) return;
    const recognition = new this.Maker();
    recognition.lang = this.listener.opened();
    recognition.onresult = ({ results }) => {
      this.close();
      this.listener.heard(results[0]?.[0]?.transcript ?? '');
    };
    recognition.onerror = ({ error }) => this.close(error);
    recognition.onend = () => this.close('no-speech');
    this.recognition = recognition;
    this.button.ariaPressed = 'true';
    recognition.start();
  }
}
