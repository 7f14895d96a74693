/**
 * Lets one piece of work at a time go for a campaign's lock. Each that waited in the database instead would hold a
 * connection, and a busy campaign would leave none for anything else.
 */
export class Turnstile {
  private readonly last = new Map<string, Promise<unknown>>();

  pass<T>(campaign: string, work: () => Promise<T>): Promise<T> {
    const mine: Promise<T> = (this.last.get(campaign)?.then(work, work) ?? work()).finally(() => {
      if (this.last.get(campaign) === mine) this.last.delete(campaign);
    });
    this.last.set(campaign, mine);
    return mine;
  }
}
