declare module 'ssml-builder' {
  export default class Speech {
    say(text: string): this;
    pause(duration: string): this;
    sayAs(options: { word: string; interpret: string }): this;
    phoneme(alphabet: string, phonemes: string, word: string): this;
    emphasis(level: string, word: string): this;
    prosody(attributes: { rate?: string; pitch?: string; volume?: string }, word: string): this;
    sub(alias: string, word: string): this;
    ssml(withoutSpeak: boolean): string;
  }
}
