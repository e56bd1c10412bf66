// Some matches can be found with no columns paired: records that share rare words, in whatever columns. They then show
// which columns agree.

import type { Side } from "../columns/association.ts";
import { memo } from "../memo.ts";
import { type Cell, resemblance } from "./cell.ts";
import { AGREES, SURE } from "./constants.ts";
import { Field } from "./field.ts";
import { bestCandidates, type Candidate } from "./shared-words.ts";

interface SharedWord {
  bits: number;
  fields: number[];
}

/** The rows to draw from each file: all of small ones. */
export function rowsToSearch(records: Record<Side, number>): Record<Side, number> {
  const queries = Math.min(records.a, records.b, SURE.queries);
  const targets = Math.ceil(
    Math.max(SURE.fewestTargets, (SURE.expected * Math.max(records.a, records.b)) / (queries || 1)),
  );
  return records.a <= records.b ? { a: queries, b: targets } : { a: targets, b: queries };
}

/** How far the sure matches agree on two fields beyond chance, and the number of matches that this rests on. */
export interface Agreement {
  rate: number;
  matches: number;
}

export const NO_AGREEMENT: Agreement = { rate: 0, matches: 0 };

/** The rate, or 0 if it is no larger than its standard error can be. */
export const shown = ({ rate, matches }: Agreement): number => (rate * Math.sqrt(matches) >= 1 ? rate : 0);

/** How many standard errors two categories agree beyond chance. The rate of the other pairs has an error too. */
export const errorsOf = ({ rate, matches }: Agreement): number => rate * Math.sqrt(matches / 2);

export class SureMatches {
  private readonly weights = new Map<string, number[]>();
  private readonly sharedWords: Partial<Record<Side, SharedWord[][]>> = {};
  private narrowed?: SureMatches;

  constructor(
    private readonly fields: Record<Side, readonly Field[]>,
    /** In a random order. */
    readonly pairs: readonly Candidate[],
    /** The bits that single out one record. */
    private readonly needed: number,
    private readonly best: readonly Candidate[] = pairs,
  ) {}

  /** `rows` are those to search, in a random order; with none, there are no matches. */
  static among(fields: Record<Side, readonly Field[]>, rows: Record<Side, Int32Array>): SureMatches {
    const found = bestCandidates(rows.a.length <= rows.b.length ? "a" : "b", fields, rows);
    const ranked = found.toSorted((x, y) => y.bits - x.bits);
    const least = SURE.ofBest * ranked[Math.floor(SURE.best * ranked.length)]?.bits;
    const needed = Math.log2(Math.max(rows.a.length, rows.b.length)) + SURE.margin;
    const pairs = found.filter(({ bits }) => bits >= least).slice(0, SURE.most);
    return new SureMatches(
      fields,
      pairs,
      needed,
      ranked.slice(0, SURE.surest).filter(({ bits }) => bits >= least),
    );
  }

  /** The few heaviest. Where the files overlap little, the rest are mostly housemates. */
  get surest(): SureMatches {
    return (this.narrowed ??= new SureMatches(this.fields, this.best, this.needed));
  }

  /** For each pair, how sure it is without the words of these two fields, which could otherwise vouch for themselves. */
  weightsFor(x: Field, y: Field): number[] {
    const [first, second] = [this.without(x), this.without(y)];
    return first.map((weight, i) => Math.min(weight, second[i]));
  }

  /** The mean of `measure` over the matches, less that over other pairs, as a share of what is then left. */
  agreement(x: Field, y: Field, measure: (x: Cell, y: Cell) => number): Agreement {
    const weights = this.weightsFor(x, y);
    const pairs = this.pairs.slice(0, SURE.measured);
    let [matches, alike, others, byChance] = [0, 0, 0, 0];
    let earlier: Cell | undefined;
    pairs.forEach((pair, i) => {
      const [own, other] = [x.cell(pair[x.side]), y.cell(pair[y.side])];
      if (!own || !other) return;
      matches += weights[i];
      alike += weights[i] * measure(own, other);
      if (earlier) [others, byChance] = [others + 1, byChance + measure(own, earlier)];
      earlier = other;
    });
    const chance = byChance / (others + 1);
    return matches > 0 ? { rate: (alike / matches - chance) / (1 - chance), matches } : NO_AGREEMENT;
  }

  /** On values that are equal, spelt alike, or near. */
  onValues(x: Field, y: Field): Agreement {
    const near = AGREES.near * rangeOf(x);
    return this.agreement(x, y, (own, other) => resemblance(own, other, near));
  }

  /** For each pair, its shared words with the fields of one side that hold each. */
  private wordsIn(side: Side): SharedWord[][] {
    return this.pairs.map((pair) => {
      const words = new Map(
        [...pair.shared].map(([word, bits]): [string, SharedWord] => [word, { bits, fields: [] }]),
      );
      this.fields[side].forEach((field, place) => {
        for (const word of field.words(pair[side])) words.get(word)?.fields.push(place);
      });
      return [...words.values()];
    });
  }

  private without({ side, columns }: Field): number[] {
    const key = JSON.stringify([side, columns]);
    const known = this.weights.get(key);
    if (known) return known;
    const isOther = this.fields[side].map((field) => !field.columns.some((name) => columns.includes(name)));
    const weights = (this.sharedWords[side] ??= this.wordsIn(side)).map((words) => {
      let bits = 0;
      for (const word of words) if (word.fields.some((field) => isOther[field])) bits += word.bits;
      return 1 / (1 + 2 ** (this.needed - bits));
    });
    this.weights.set(key, weights);
    return weights;
  }
}

/** From the first decile of a field's quantities to the last. */
const rangeOf = memo((field: Field) => {
  const sorted = Float64Array.from(field.rows, (row) => field.cell(row)?.quantity ?? NaN)
    .filter(Number.isFinite)
    .sort();
  return sorted[Math.floor(0.9 * sorted.length)] - sorted[Math.floor(0.1 * sorted.length)] || 0;
});
