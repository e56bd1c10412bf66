import library, { type Model, type SolveResult, type SolverAPI } from "javascript-lp-solver";
import type { Component } from "./components.ts";

// The package types its ES module as CommonJS, which puts the default export one level too deep.
const solver = library as unknown as SolverAPI;

/**
 * The linear program of guide section 11: maximise Σ w·x, with Σ x ≤ 1 at each record. On a bipartite graph
 * the vertices of the feasible region are integral already; with an odd cycle, x must be constrained to
 * integers.
 */
export function solveLinearProgram({ a, b, weights, size, sides }: Component): number[] {
  const lightest = Math.min(...weights);
  const model: Model = { optimize: "weight", opType: "max", constraints: {}, variables: {} };
  for (let record = 0; record < size; record++) model.constraints[`r${record}`] = { max: 1 };
  weights.forEach((weight, pair) => {
    model.variables[`x${pair}`] = { weight: weight / lightest, [`r${a[pair]}`]: 1, [`r${b[pair]}`]: 1 };
  });
  if (!sides) model.ints = Object.fromEntries(Object.keys(model.variables).map((name) => [name, 1]));
  const solution = solver.Solve(model) as SolveResult;
  return [...weights.keys()].filter((pair) => Number(solution[`x${pair}`]) > 0.5);
}
