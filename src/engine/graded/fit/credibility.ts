import { sumOf } from "../../model/scored.ts";
import { BIRTH_DATE, EM, RARITIES } from "../constants.ts";
import { EXACT, LEVELS, OTHER_NUMBER, stepOf } from "../levels/levels.ts";
import type { VariableModel } from "../parameters.ts";
import type { Compared } from "./evidence.ts";

// Where there is no true pair, EM still finds a second class, in the pairs that are most alike. Real matches have a
// core that such a class lacks, so they are held to a multiple of it.

/**
 * The share of the supposed matches that can be believed. Namesakes of about one age can pass for matches, but they
 * are seldom equal on the birth date. So the matches are at most a fixed multiple of those that are.
 */
export function credibleShare(variables: readonly Compared[], models: readonly VariableModel[]): number {
  const born = variables.findIndex(({ role }) => role === "birth date");
  return born < 0 ? 1 : Math.min(1, models[born].m[EXACT] / BIRTH_DATE.leastExact);
}

/**
 * The same for things. The firms of one building and one trade can pass for matches, but their titles are seldom as
 * rarely alike as matches are rare. `matches` are by variable and level. The prior is left out, as a few matches in a
 * sample stand for many.
 */
export function credibleByTitle(
  variables: readonly Pick<Compared, "role">[],
  matches: readonly Float64Array[],
  allPairs: number,
): number {
  const title = variables.findIndex(({ role }) => role === "title");
  if (title < 0) return 1;
  const counts = matches[title].subarray(0, LEVELS);
  const all = sumOf(counts);
  // The rarest step that has room for all the matches, and those above it.
  const steps = 1 + RARITIES.filter((rarity) => rarity > allPairs / all).length;
  const alike = sumOf(counts.filter((_, level) => level !== OTHER_NUMBER && stepOf(level) < steps));
  return all === 0 ? 1 : Math.min(1, alike / all / EM.leastAlike);
}

/**
 * The same for any records. Real matches are mostly likely ones, or else `unequal` on nothing, and in doubt only
 * because their values are common. Siblings with similar names are neither.
 */
export function credibleByCore(p: Float64Array, unequal: Uint8Array): number {
  const core = p.reduce((sum, chance, i) => sum + chance * (unequal[i] === 0 ? 1 : chance), 0);
  return core === 0 ? 1 : Math.min(1, core / sumOf(p) / EM.leastCore);
}
