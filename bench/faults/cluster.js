import { randomBytes } from 'node:crypto';
import { serve } from '../support/processes.js';

export const ADMIN_TOKEN = randomBytes(24).toString('hex');

/** `serve` processes, each started again when it ends, as a supervisor would. */
export class Cluster {
  /** Those that listen, as far as anybody outside knows. */
  members = [];
  #starting = [];
  #started = 0;
  #env;

  constructor(dir) {
    this.dir = dir;
    process.setMaxListeners(0);
  }

  async start(count, env) {
    const keys = { WORDSCRIPT_ADMIN_TOKEN: ADMIN_TOKEN, WORDSCRIPT_SECRET: 'faults-secret' };
    this.#env = { ...env, ...keys, LOG_LEVEL: process.env.LOG_LEVEL ?? 'silent' };
    await Promise.all(Array.from({ length: count }, () => this.#add()));
  }

  /** Signals a process, and replaces it once it has ended. */
  end(member, signal) {
    if (signal === 'SIGKILL') member.killedAt = Date.now();
    const ended = member.stop(signal).then(([code]) => {
      this.members = this.members.filter((other) => other !== member);
      if (!member.killedAt && code !== 0) throw new Error(`After ${signal}, a process ended with ${code}.`);
      return this.#add();
    });
    this.#starting.push(ended);
  }

  async whole() {
    await Promise.all(this.#starting.splice(0));
  }

  async close() {
    await Promise.all(this.members.map((member) => member.stop('SIGKILL')));
  }

  async #add() {
    // Its requests carry its name, so that the service can tell who is waiting for it.
    const name = `process-${++this.#started}`;
    this.members.push({ name, ...(await serve(this.dir, { ...this.#env, PROCESS_NAME: name })) });
  }
}
