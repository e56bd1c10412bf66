import { sumOf } from "../../model/scored.ts";
import { DEPENDENCE, EM } from "../constants.ts";
import { risingRatios } from "./isotonic.ts";

// How the errors are spread over the matches. `matches[k]` counts those that are unequal on k variables.

/**
 * A record that was copied has no error, and says nothing of the errors in one that was written anew. The copies are the
 * identical matches beyond those that independent errors would spare. `unequal` counts each variable's errors.
 *
 * This is Darroch's (1958) census, in which each variable catches the records that it has wrong: n matches were written
 * anew if n (1 - Π (1 - unequal / n)) of them have an error.
 */
export function copiesAmong(matches: Float64Array, unequal: readonly number[]): number {
  const total = sumOf(matches);
  for (let anew = total; ;) {
    const spared = unequal.reduce((count, errors) => count * (1 - errors / (anew + EM.priorPairs)), anew);
    const next = total - matches[0] + spared;
    if (!(next < anew * (1 - EM.tolerance ** 2))) return total - anew;
    anew = next;
  }
}

/**
 * Errors may crowd into a few records, or come one to a record. This gives log2 of the matches that are unequal on k
 * variables, over the number there would be if each variable were so at its own rate, independently.
 */
export function errorWeights(matches: ArrayLike<number>, rates: readonly number[]): number[] {
  const total = Array.from(matches).reduce((sum, count) => sum + count);
  const independent = rates.reduce(
    (chances, rate) => [...chances, 0].map((chance, k) => chance * (1 - rate) + (chances[k - 1] ?? 0) * rate),
    [1],
  );
  // More errors never speak for a match.
  const lifts = risingRatios(
    independent.map((_, k) => matches[k] + DEPENDENCE.priorPairs).reverse(),
    independent.map((chance) => total * chance + DEPENDENCE.priorPairs).reverse(),
  );
  return lifts.reverse().map((lift) => Math.log2(lift));
}
