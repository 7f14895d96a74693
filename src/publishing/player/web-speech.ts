// The browser's own ears and voice.

/** The part of the Web Speech API that is used here. */
export interface Recognition {
  lang: string;
  onresult: ((event: { results: SpeechRecognitionResultList }) => void) | null;
  onerror: ((event: { error: string }) => void) | null;
  onend: (() => void) | null;
  start(): void;
  abort(): void;
}

type Makers = Partial<Record<'SpeechRecognition' | 'webkitSpeechRecognition', new () => Recognition>>;

export function recognitionMaker(): (new () => Recognition) | undefined {
  const makers = window as Makers;
  return makers.SpeechRecognition ?? makers.webkitSpeechRecognition;
}

/** Only a voice on this machine will do: the others send the text to their maker. */
export function voiceFor(language = 'en-US'): SpeechSynthesisVoice | undefined {
  const voices = window.speechSynthesis?.getVoices().filter(({ localService }) => localService) ?? [];
  const exact = voices.filter(({ lang }) => lang === language);
  const near = voices.filter(({ lang }) => lang.slice(0, 2) === language.slice(0, 2));
  return exact.find((voice) => voice.default) ?? exact[0] ?? near[0];
}

/** Settles when the words are over, or at once when there is no voice for them. */
export function speak(text: string, language: string | undefined, stop: AbortSignal): Promise<unknown> {
  return new Promise((done) => {
    const voice = voiceFor(language);
    if (!voice) return done(undefined);
    const utterance = new SpeechSynthesisUtterance(text);
    stop.addEventListener('abort', () => speechSynthesis.cancel());
    speechSynthesis.speak(Object.assign(utterance, { voice, lang: voice.lang, onend: done, onerror: done }));
  });
}

/** Settles when the clip is over, or cannot be played. */
export function playClip(player: HTMLAudioElement, stop: AbortSignal): Promise<unknown> {
  return new Promise((done) => {
    Object.assign(player, { onended: done, onerror: done });
    stop.addEventListener('abort', () => player.pause());
    player.play().catch(done);
  });
}
