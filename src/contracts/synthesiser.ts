/** One utterance for a synthesiser. */
export interface Speaking {
  /** The words as they are said. */
  readonly text: string;
  /** The same as a whole SSML document, with emphasis, pronunciations, rate, pitch and volume. */
  readonly ssml: string;
  readonly language: string;
  /** Aborted when it has taken too long. */
  readonly signal: AbortSignal;
}

/** Gives a WAV or MP3 file, or throws an error that names the cause and the mend. */
export type Speak = (speaking: Speaking) => Uint8Array | ArrayBuffer | Promise<Uint8Array | ArrayBuffer>;

export interface Synthesiser {
  /** Change it when the same words would sound different, so that stored audio is made again. */
  readonly version?: string | number;
  readonly speak: Speak;
}
