import { LATE, orLate } from '../contracts/deadline.js';
import { type Logger, messageOf } from '../contracts/logger.js';
import type { Speak, Synthesiser } from '../contracts/synthesiser.js';
import type { Cue } from '../contracts/turn.js';
import type { Runnable } from '../conversation/runnable.js';
import { synthesise, type Words, wordsFor } from '../conversation/speech/synthesis.js';
import type { Seal } from '../store/seal.js';
import type { NewCall, Store } from '../store/store.js';

/** How long a caller waits for a reply's audio. A turn that has been slow already waits less. */
const WAIT_FOR_AUDIO_MS = 1500;
const LONGEST_TURN = 4000;
const LONGEST_SYNTHESIS = 20_000;
const AT_ONCE = 4;
const MOST_WAITING = 200;

/** One utterance that needs audio. */
interface Job {
  /** The asset's id, without its extension. */
  readonly key: string;
  readonly voice: string;
  readonly synthesiser: Synthesiser | Speak;
  readonly words: Words;
  /** It says a value, so it belongs to this call alone. */
  readonly personal: boolean;
}

/** Gives the utterances of a call their audio, when the script's voice is a plugin's. */
export class Narrator {
  private readonly making = new Map<string, Promise<string | undefined>>();
  private readonly waiting: (() => void)[] = [];
  private busy = 0;

  constructor(private readonly parts: { store: Store; seal: Seal; logger: Logger }) {}

  /** It never fails: an utterance whose audio is not ready in time is left to the carrier's voice. */
  async narrate(flow: Runnable, call: NewCall, cues: readonly Cue[], began: number): Promise<readonly Cue[]> {
    if (call.medium !== 'phone' && call.medium !== 'robocall') return cues;
    const { logger } = this.parts;
    const jobs = cues.map((cue) => this.jobFor(flow, call, cue));
    const wanted = jobs.filter((job) => job !== undefined);
    if (!wanted.length) return cues;

    const deadline = Math.min(Date.now() + WAIT_FOR_AUDIO_MS, began + LONGEST_TURN);
    const assets = await orLate(this.stored(wanted, call.version), WAIT_FOR_AUDIO_MS).catch(() => undefined);
    // The store is in trouble, which the turn's own commit will report.
    if (!assets || assets === LATE) return cues;
    const faults = new Set<string>();
    const missing = wanted.filter(({ key }) => !assets.has(key));
    const made = missing.map(async (job) => {
      try {
        const id = await this.once(job, call, deadline);
        if (id) assets.set(job.key, id);
        else faults.add(`The voice "${job.voice}" is too busy.`);
      } catch (error) {
        faults.add(`The voice "${job.voice}" failed: ${messageOf(error)}`);
      }
    });
    if ((await orLate(Promise.all(made), deadline - Date.now())) === LATE)
      faults.add(`The voice "${missing.find(({ key }) => !assets.has(key))?.voice}" was not ready in time.`);
    for (const fault of faults) logger.warn({ call: call.id }, `The carrier's voice stands in. ${fault}`);

    return cues.map((cue, index) => {
      const asset = assets.get(jobs[index]?.key ?? '');
      return asset ? { ...cue, asset } : cue;
    });
  }

  private jobFor({ registry }: Runnable, call: NewCall, cue: Cue): Job | undefined {
    // A secret is never given to a plugin, and its audio is never stored.
    if (cue.type !== 'speech' || cue.runs.some((run) => run.secret)) return undefined;
    const voice = cue.voice.name?.toLowerCase() ?? '';
    const synthesiser = registry.voice.get(voice);
    if (!synthesiser) return undefined;
    const words = wordsFor(cue.runs, cue.voice);
    const personal = cue.runs.some((run) => run.value);
    const version = typeof synthesiser === 'function' ? null : synthesiser.version;
    // The address is the audio's only guard, so it must not follow from the words alone.
    const key = this.parts.seal.digest(JSON.stringify([voice, version, words.ssml, personal && call.id]));
    return { key, voice, synthesiser, words, personal };
  }

  /** Finds stored audio by key. Shared audio moves to the current version, so that it outlives the older one. */
  private async stored(jobs: readonly Job[], version: string): Promise<Map<string, string>> {
    const { db } = this.parts.store;
    const ids = jobs.flatMap(({ key }) => [`${key}.wav`, `${key}.mp3`]);
    const rows = await db.selectFrom('assets').select(['id', 'version']).where('id', 'in', ids).execute();
    const inherited = rows
      .filter((row) => row.version !== null && row.version !== version)
      .map(({ id }) => id);
    if (inherited.length)
      await db.updateTable('assets').set({ version }).where('id', 'in', inherited).execute();
    return new Map(rows.map(({ id }) => [id.slice(0, -4), id]));
  }

  private once(job: Job, call: NewCall, deadline: number): Promise<string | undefined> {
    const { key } = job;
    const made =
      this.making.get(key) ?? this.make(job, call, deadline).finally(() => this.making.delete(key));
    this.making.set(key, made);
    return made;
  }

  /** Shared audio that comes late is kept for the next caller. */
  private async make(job: Job, call: NewCall, deadline: number): Promise<string | undefined> {
    const { key, synthesiser, words, personal } = job;
    const wanted = (): boolean => !personal || Date.now() < deadline;
    const audio = await this.limited(async () =>
      wanted() ? synthesise(synthesiser, words, LONGEST_SYNTHESIS) : undefined,
    );
    if (!audio || !wanted()) return undefined;
    const id = `${key}.${audio.format}`;
    const owner = personal ? { call: call.id, made_at: Date.now() } : { version: call.version };
    await this.parts.store.db
      .insertInto('assets')
      .values({ id, bytes: Buffer.from(audio.bytes), ...owner })
      .onConflict((conflict) => conflict.column('id').doNothing())
      .execute();
    return id;
  }

  /** Runs a few at a time, so that a campaign cannot start a thousand synthesisers. */
  private async limited<T>(work: () => Promise<T>): Promise<T | undefined> {
    if (this.waiting.length >= MOST_WAITING) return undefined;
    if (this.busy < AT_ONCE) this.busy++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.busy--;
    }
  }
}
