// Answers correct the model by a ridge logistic regression, with the model's own odds as the offset:
//   logit P(match) = trust · log odds + β · terms
// The offset is damped since the model is surer than it should be. Undamped again, the correction is β · terms / trust.
import { inverse, Matrix } from "ml-matrix";
import { TEACHING } from "../constants.ts";
import { logistic, type Pool } from "./pool.ts";

/** A person's answer on a pair of the pool. */
interface Answer {
  index: number;
  match: boolean;
}

export interface Correction {
  coefficients: number[];
  /** Of the coefficients, by Laplace's approximation. */
  covariance: Matrix;
  /** The share of the correction that is applied. A few answers can mislead, so it grows with their number. */
  applied: number;
}

export const termsAt = ({ terms: { length }, values }: Pool, index: number): number[] =>
  Array.from(values.subarray(index * length, (index + 1) * length));

/** β · terms. */
function shiftAt({ values }: Pool, coefficients: readonly number[], index: number): number {
  let sum = 0;
  for (let k = 0, at = index * coefficients.length; k < coefficients.length; k++)
    sum += coefficients[k] * values[at++];
  return sum;
}

export const logitAt = (pool: Pool, coefficients: readonly number[], index: number): number =>
  TEACHING.trust * pool.logOdds[index] + shiftAt(pool, coefficients, index);

/** By Fisher scoring in half steps. An answer is taken to be wrong now and then, so that no single one can drag the fit. */
export function fitCorrection(pool: Pool, answers: readonly Answer[]): Correction {
  const ridges = pool.terms.map(({ ridge }) => ridge);
  const right = 1 - 2 * TEACHING.slips;
  let coefficients = ridges.map(() => 0);
  let covariance = Matrix.diag(ridges.map((ridge) => 1 / ridge));
  for (let round = 0; round < TEACHING.rounds && answers.length > 0; round++) {
    const information = Matrix.diag(ridges).to2DArray();
    const gradient = coefficients.map((coefficient, k) => -ridges[k] * coefficient);
    for (const { index, match } of answers) {
      const terms = termsAt(pool, index);
      const chance = logistic(logitAt(pool, coefficients, index));
      const said = TEACHING.slips + right * chance;
      const slope = right * chance * (1 - chance);
      const scale = slope / (said * (1 - said));
      for (let k = 0; k < terms.length; k++) {
        gradient[k] += scale * (Number(match) - said) * terms[k];
        for (let l = 0; l < terms.length; l++) information[k][l] += scale * slope * terms[k] * terms[l];
      }
    }
    covariance = inverse(information);
    const step = covariance.mmul(Matrix.columnVector(gradient)).to1DArray();
    coefficients = coefficients.map((coefficient, k) => coefficient + step[k] / 2);
  }
  return { coefficients, covariance, applied: answers.length / (answers.length + TEACHING.halfApplied) };
}

const inBits = ({ applied }: Correction): number => applied / (TEACHING.trust * Math.LN2);

/** What the answers add to a pair's weight. */
export const bitsAt = (pool: Pool, correction: Correction, index: number): number =>
  Math.max(
    -TEACHING.mostBits,
    Math.min(TEACHING.mostBits, inBits(correction) * shiftAt(pool, correction.coefficients, index)),
  );

/** The correction as a table: each term adds `bits` for each unit of its own value. */
export function correctionTerms(
  { terms }: Pool,
  correction: Correction,
): { variable: string; name: string; bits: number }[] {
  const bits = terms.map(({ unit }, k) => (inBits(correction) * correction.coefficients[k]) / unit);
  bits[0] -= terms.reduce((sum, { centre }, k) => sum + centre * bits[k], 0);
  return terms.map(({ variable, name }, k) => ({ variable, name, bits: bits[k] }));
}
