import { Matrix } from "ml-matrix";
import { indexesWhere } from "../../columns/arrays.ts";
import { firstByHash } from "../../columns/sample.ts";
import { mix } from "../../random.ts";
import { TEACHING } from "../constants.ts";
import { type Correction, logitAt, termsAt } from "./correction.ts";
import { logistic, type Pool } from "./pool.ts";

/** Which pairs may be asked. `note` is told of each that is chosen, which may rule out others. */
export interface Askable {
  allows(a: number, b: number): boolean;
  note(a: number, b: number): void;
}

/** A random sample of the pairs in doubt. The very likeliest to be wrong are often all of one sort. */
function shortlist(
  pool: Pool,
  { coefficients }: Correction,
  askable: Askable,
  size: number,
): { index: number; doubt: number }[] {
  const { a, b } = pool.pairs;
  const sureness = pool.logOdds.map((_, i) =>
    askable.allows(a[i], b[i]) ? Math.abs(logitAt(pool, coefficients, i)) : Infinity,
  );
  let limit = TEACHING.inDoubt;
  if (sureness.filter((one) => one <= limit).length < size)
    limit = sureness.toSorted()[Math.min(size, a.length) - 1];
  const open = indexesWhere(a.length, (i) => sureness[i] <= limit && sureness[i] < Infinity);
  const seed = Math.round(1e6 * coefficients[0]);
  return Array.from(
    firstByHash(
      open.map((i) => mix(mix(a[i] + seed) + b[i])),
      size,
    ),
    (at) => {
      const chance = logistic(sureness[open[at]]);
      return { index: open[at], doubt: chance * (1 - chance) };
    },
  );
}

/** Places in the pool: one by one, the pair that is most in doubt and least like those answered or chosen. */
export function chooseQuestions(
  pool: Pool,
  correction: Correction,
  askable: Askable,
  count: number,
): number[] {
  const { a, b } = pool.pairs;
  const list = shortlist(pool, correction, askable, Math.max(TEACHING.shortlist, 3 * count));
  if (list.length === 0) return [];
  const terms = new Matrix(list.map(({ index }) => termsAt(pool, index)));
  const covariance = correction.covariance.clone();
  const variances = terms.mmul(covariance).mul(terms).sum("row");
  const chosen: number[] = [];
  while (chosen.length < count) {
    const merits = list.map(({ index, doubt }, k) =>
      askable.allows(a[index], b[index]) ? doubt * Math.sqrt(Math.max(0, variances[k])) : -1,
    );
    const best = merits.indexOf(merits.reduce((most, merit) => Math.max(most, merit)));
    if (merits[best] < 0) break;
    const { index, doubt } = list[best];
    chosen.push(index);
    askable.note(a[index], b[index]);
    // Whatever the answer, it narrows the coefficients by this much (Sherman and Morrison).
    const lever = covariance.mmul(Matrix.columnVector(terms.getRow(best)));
    const gain = doubt / (1 + doubt * variances[best]);
    covariance.sub(lever.mmul(lever.transpose()).mul(gain));
    terms
      .mmul(lever)
      .to1DArray()
      .forEach((shared, k) => (variances[k] -= gain * shared ** 2));
  }
  return chosen;
}
