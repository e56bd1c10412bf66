import { valuesOf } from "../columns/dictionary.ts";
import type { Variable } from "../columns/variable.ts";

/** An indicator in each file; null where no record has the values that it needs. */
export interface Shares {
  a: number | null;
  b: number | null;
}

/**
 * The share of each file's rows that pass a test. `testFor` gives the test for a file, which returns
 * undefined for a row that is not to be counted.
 */
function shares(
  variable: Variable,
  testFor: (side: "a" | "b") => (row: number) => boolean | undefined,
): Shares {
  const share = (side: "a" | "b"): number | null => {
    const test = testFor(side);
    let [passed, counted] = [0, 0];
    for (let row = 0; row < variable[side].length; row++) {
      const passes = test(row);
      if (passes !== undefined) counted++;
      if (passes) passed++;
    }
    return counted > 0 ? passed / counted : null;
  };
  return { a: share("a"), b: share("b") };
}

/** Accuracy (guide 8.1): the share of the records with a value whose value is in the dictionary. */
export function accuracyOf(variable: Variable, dictionary: Iterable<string>): Shares {
  const correct = new Set(dictionary);
  const found = valuesOf(variable.dictionary).map((value) => correct.has(value));
  return shares(
    variable,
    (side) => (row) => (variable[side][row] < 0 ? undefined : found[variable[side][row]]),
  );
}

/** Consistency (guide 8.1): the share of the records with both values whose pair of values is allowed. */
export function consistencyOf(
  first: Variable,
  second: Variable,
  allowed: Iterable<readonly [string, string]>,
): Shares {
  const partners = new Map<string, Set<string>>();
  for (const [x, y] of allowed) partners.set(x, (partners.get(x) ?? new Set<string>()).add(y));
  const partnersByCode = valuesOf(first.dictionary).map((value) => partners.get(value));
  const values = valuesOf(second.dictionary);
  return shares(first, (side) => (row) => {
    const [x, y] = [first[side][row], second[side][row]];
    return x < 0 || y < 0 ? undefined : (partnersByCode[x]?.has(values[y]) ?? false);
  });
}
