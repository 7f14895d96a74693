/**
 * Runs one piece of work at a time for each key. The dialer queues here for a campaign's lock, because work that
 * waited in the database would hold a connection, and a busy campaign would leave none for anything else.
 */
export class KeyedMutex {
  private readonly last = new Map<string, Promise<unknown>>();

  run<T>(key: string, work: () => Promise<T>): Promise<T> {
    const result: Promise<T> = (this.last.get(key)?.then(work, work) ?? work()).finally(() => {
      if (this.last.get(key) === result) this.last.delete(key);
    });
    this.last.set(key, result);
    return result;
  }
}
