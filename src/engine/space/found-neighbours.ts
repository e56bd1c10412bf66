import { PairCollector, type PairList } from "./pair-list.ts";

/** Records with their neighbours, in no order: the nearer half of each record's, and the rest. */
export type Halves = Record<"nearer" | "farther", PairList>;

/** So many of a record's `count` neighbours are the nearer ones. */
export const nearerCount = (count: number): number => Math.ceil(count / 2);

export class NeighbourCollector {
  private readonly nearer: PairCollector;
  private readonly farther: PairCollector;

  /** `records` is the most that look for neighbours, and each has up to `half` nearer ones. */
  constructor(
    private readonly half: number,
    private readonly deduplicate: boolean,
    records: number,
  ) {
    [this.nearer, this.farther] = [0, 1].map(() => new PairCollector(records * half));
  }

  add(a: number, b: number, rank: number): void {
    const list = rank < this.half ? this.nearer : this.farther;
    if (this.deduplicate && b < a) list.pair(b, a);
    else list.pair(a, b);
  }

  finish(): Halves {
    return { nearer: this.nearer.finish(), farther: this.farther.finish() };
  }
}
