import { bitOf } from "../compare/condition.ts";
import { InputError } from "../errors.ts";
import { counted, formatCount } from "../words.ts";
import { itemTask, mapItems, type WorkerPool } from "../worker-pool.ts";
import { type Estimate, MAX_ROUNDS, runEm } from "./em.ts";

/**
 * An estimation and its diagnosis (guide sections 10.4.2 and 17). With a failure, the estimate must not be
 * used.
 */
export interface Fit {
  pairs: number;
  estimate?: Estimate;
  failure?: string;
  warnings: string[];
}

const FAILED = "Estimation of parameters failed for this model";
const BOUNDARY = 0.99999;

export function checkVariableCount(count: number): void {
  if (count >= 3) return;
  throw new InputError(`Fellegi-Sunter needs at least 3 matching variables, and has ${count}. Add another.`);
}

export function fitModel(counts: ReadonlyMap<number, number>, names: readonly string[]): Fit {
  const pairs = [...counts.values()].reduce((sum, count) => sum + count, 0);
  const parameters = 2 * names.length + 1;
  if (pairs < parameters) {
    const failure = `${FAILED}: ${counted(pairs, "pair")} cannot determine ${parameters} parameters. Widen the search space.`;
    return { pairs, failure, warnings: [] };
  }
  const estimate = runEm(counts, names.length);
  const patterns = [...counts.keys()];
  const named = (test: (index: number) => boolean): string => names.filter((_, i) => test(i)).join(", ");
  const constant = (bit: number): string =>
    named((i) => patterns.every((pattern) => bitOf(pattern, i, names.length) === bit));
  const { m, u } = estimate;
  const failures = [
    [constant(0), `${FAILED}: no pair agrees on %s (m = 0). Lower its threshold, or leave it out.`],
    [constant(1), `${FAILED}: every pair agrees on %s (u = 1). Raise its threshold, or leave it out.`],
    [
      named((i) => m[i] <= u[i] * (1 + 1e-9)),
      "ERROR: one or more variables give inconsistent estimates: matches agree on %s no more often than " +
        "non-matches (m <= u). Check the variables in the model, or reduce the search space.",
    ],
  ];
  const warnings = [
    [
      named((i) => Math.max(m[i], u[i]) > BOUNDARY),
      `WARNING: one or more nearly boundary parameters: m or u of %s is above ${BOUNDARY}.`,
    ],
    [
      named((i) => m[i] > 0.5 === u[i] > 0.5),
      "WARNING: m and u of %s lie on the same side of 0.5. Check that this is to be expected.",
    ],
    [
      estimate.converged ? "" : formatCount(MAX_ROUNDS),
      "WARNING: EM stopped after %s rounds without converging. Add a variable, or reduce the search space.",
    ],
  ];
  const said = (checks: string[][]): string[] =>
    checks.filter(([subject]) => subject !== "").map(([subject, text]) => text.replace("%s", () => subject));
  const failure = said(failures).at(0);
  return { pairs, estimate, failure, warnings: failure ? [] : said(warnings) };
}

export const fitTask = itemTask(
  "fit models",
  ({ counts, names }: { counts: ReadonlyMap<number, number>; names: readonly string[] }, advance) => {
    advance(1);
    return fitModel(counts, names);
  },
);

export function fitModels(
  blocks: readonly ReadonlyMap<number, number>[],
  names: readonly string[],
  pool: WorkerPool,
): Promise<Fit[]> {
  const job = { label: "Estimating", total: blocks.length, large: blocks.length > 200 };
  const items = blocks.map((counts) => ({ counts, names }));
  return mapItems(pool, fitTask, items, job);
}
