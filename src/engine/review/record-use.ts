import type { PairList } from "../space/pair-list.ts";

export interface MatchLimits {
  /** The number of records in each file. */
  records: { a: number; b: number };
  /** The files in which a record has at most one match. */
  single: { a: boolean; b: boolean };
  deduplicate: boolean;
}

/** Counts the pairs that each record belongs to, in the files whose records may have only one match. */
export class RecordUse {
  private readonly a?: Int32Array;
  private readonly b?: Int32Array;

  constructor({ records, single, deduplicate }: MatchLimits, ...lists: PairList[]) {
    if (single.a || (deduplicate && single.b)) this.a = new Int32Array(records.a);
    if (deduplicate) this.b = this.a;
    else if (single.b) this.b = new Int32Array(records.b);
    for (const { a, b } of lists) for (let i = 0; i < a.length; i++) this.add(a[i], b[i]);
  }

  add(a: number, b: number): void {
    if (this.a) this.a[a]++;
    if (this.b) this.b[b]++;
  }

  /**
   * The number of pairs that contain record `a` or the number that contain record `b`, whichever is greater.
   * It is 0 if both are free to be linked.
   */
  count(a: number, b: number): number {
    return Math.max(this.a ? this.a[a] : 0, this.b ? this.b[b] : 0);
  }
}
