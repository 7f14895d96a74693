/** In milliseconds. The last takes all the rest. */
const BOUNDS = [2, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 5000, Infinity];

interface Sample {
  readonly metricName: string;
  readonly labels: Readonly<Record<string, string | number>>;
  readonly value: number;
}

/** A histogram by medium, in the shape that prom-client's registry reads. Its own checks and hashes the labels of each turn. */
export class TurnLatency {
  readonly name = 'wordscript_turn_seconds';
  private readonly media = new Map<string, { readonly counts: number[]; sum: number }>();

  observe(medium: string, ms: number): void {
    let tally = this.media.get(medium);
    if (!tally) {
      tally = { counts: BOUNDS.map(() => 0), sum: 0 };
      this.media.set(medium, tally);
    }
    const bucket = BOUNDS.findIndex((bound) => ms <= bound);
    tally.counts[bucket] = (tally.counts[bucket] ?? 0) + 1;
    // The clock may have been set back.
    tally.sum += Math.max(0, ms);
  }

  get(): { name: string; help: string; type: string; values: Sample[] } {
    const { name } = this;
    const values = [...this.media].flatMap(([medium, { counts, sum }]): Sample[] => {
      let total = 0;
      const buckets = BOUNDS.map((bound, index) => {
        total += counts[index] ?? 0;
        const le = bound === Infinity ? '+Inf' : bound / 1000;
        return { metricName: `${name}_bucket`, labels: { medium, le }, value: total };
      });
      return [
        ...buckets,
        { metricName: `${name}_sum`, labels: { medium }, value: sum / 1000 },
        { metricName: `${name}_count`, labels: { medium }, value: total },
      ];
    });
    return { name, help: 'Time from the start of a turn until it is stored.', type: 'histogram', values };
  }
}
