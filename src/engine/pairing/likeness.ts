// Whether two columns draw on the same values, judged without knowing which records match.

import { memo } from "../memo.ts";
import type { Cell } from "./cell.ts";
import { ALIKE } from "./constants.ts";
import { Field } from "./field.ts";

/** How often each item occurs in a sample. */
class Tally {
  readonly counts = new Map<string, number>();
  readonly total: number;
  /** The share of new items that the sample already has, by Good and Turing, less its sampling error. */
  private readonly coverage: number;

  /** The sample has each cell's items as many times as `cells` says. */
  constructor(cells: ReadonlyMap<Cell, number>, itemsOf: (cell: Cell) => Iterable<string>) {
    const { counts } = this;
    cells.forEach((times, cell) => {
      for (const item of itemsOf(cell)) counts.set(item, (counts.get(item) ?? 0) + times);
    });
    let [total, repeats] = [0, 0];
    for (const count of counts.values()) {
      total += count;
      if (count > 1) repeats += count;
    }
    this.total = total;
    this.coverage = Math.max(0, repeats - 2 * Math.sqrt(repeats)) / (total || 1);
  }

  /** The items of another sample that this one has, over those that it would have if both had one source. */
  covers(other: Tally, prior: number, weight: number): number {
    let found = 0;
    other.counts.forEach((count, item) => (found += this.counts.has(item) ? count : 0));
    return Math.min(1, (found + prior * weight) / (this.coverage * other.total + weight));
  }

  /** Bhattacharyya's coefficient. */
  overlap(other: Tally): number {
    let sum = 0;
    for (const [item, count] of other.counts) sum += Math.sqrt(count * (this.counts.get(item) ?? 0));
    return sum / (Math.sqrt(this.total * other.total) || 1);
  }
}

type Profile = Record<"words" | "grams" | "shapes", Tally>;

/** Roughly how long a value is; and for a code, how many of its characters are digits. */
function shapeOf({ words, compact, date }: Cell): string {
  if (date) return "date";
  const digits = words.length > 1 ? 0 : compact.replace(/\D/g, "").length;
  return [compact.length - digits, digits].map((count) => Math.round(2 * Math.log2(1 + count))).join();
}

const profileOf = memo((field: Field): Profile => {
  const cells = Array.from(field.rows, (row) => field.cell(row)).filter((cell) => cell !== undefined);
  // A placeholder, or one town in a local file, would otherwise stand for the whole column.
  const seen = new Map<string, number>();
  const kept = new Map<Cell, number>();
  for (const cell of cells) {
    const times = (seen.get(cell.compact) ?? 0) + 1;
    seen.set(cell.compact, times);
    if (times <= 1 + cells.length / 10) kept.set(cell, (kept.get(cell) ?? 0) + 1);
  }
  return {
    words: new Tally(kept, ({ words, date }) => (date === undefined ? words : [date.slice(0, 4)])),
    grams: new Tally(kept, ({ grams }) => grams),
    shapes: new Tally(kept, (cell) => [shapeOf(cell)]),
  };
});

/** How far the words of `part` are those of `whole`. Where words seldom repeat, as in identifiers, 3-grams decide. */
export function vocabularyWithin(part: Field, whole: Field): number {
  const [x, y] = [profileOf(part), profileOf(whole)];
  return y.words.covers(x.words, y.grams.covers(x.grams, 0, 1), ALIKE.backOff);
}

/** From 0 to 1: each has the other's words, and their values are about as long. */
export function likeness(x: Field, y: Field): number {
  const shapes = profileOf(x).shapes.overlap(profileOf(y).shapes);
  return shapes && Math.sqrt(shapes * vocabularyWithin(x, y) * vocabularyWithin(y, x));
}
