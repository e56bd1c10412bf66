/** The `count` most alike records so far of each record, best first. An entry is the likeness, then the record. */
export class NearestLists {
  private readonly recordBits: number;
  /** Beyond sixteen million records, the likeness gives up its last bits. */
  private readonly dropped: number;

  constructor(
    readonly entries: Int32Array,
    private readonly count: number,
  ) {
    this.recordBits = 32 - Math.clz32(entries.length / count);
    this.dropped = Math.max(0, this.recordBits - 24);
  }

  entryOf(record: number, likeness: number): number {
    return ((likeness >> this.dropped) << this.recordBits) | record;
  }

  offer(owner: number, entry: number): void {
    const { entries, count } = this;
    const last = owner * count + count - 1;
    if (entry <= entries[last]) return;
    let at = owner * count;
    while (entries[at] > entry) at++;
    if (entries[at] === entry) return;
    for (let i = last; i > at; i--) entries[i] = entries[i - 1];
    entries[at] = entry;
  }

  offerAll(others: Int32Array): void {
    for (let i = 0; i < others.length; i++) this.offer((i / this.count) | 0, others[i]);
  }

  /** Visits each record with each of those in its list, and their rank from 0. */
  each(visit: (owner: number, record: number, rank: number) => void): void {
    const { entries, count, recordBits } = this;
    for (let i = 0; i < entries.length; i++)
      if (entries[i] >> recordBits > 0)
        visit((i / count) | 0, entries[i] & ((1 << recordBits) - 1), i % count);
  }
}
