import fc from "fast-check";
import { expect, test } from "vitest";
import { solveAugmentingPaths } from "../../../src/engine/assign/augmenting-paths.ts";
import { solveBlossom } from "../../../src/engine/assign/blossom.ts";
import { type Component, componentsOf } from "../../../src/engine/assign/components.ts";
import { graphOf } from "../../../src/engine/assign/graph.ts";
import { solveLinearProgram } from "../../../src/engine/assign/linear-program.ts";
import { sequence } from "../../../src/engine/columns/arrays.ts";
import { bestSum, type Edge, graphs } from "./graphs.ts";

function components(rows: number, heaviest: number, deduplicate: boolean) {
  return graphs(rows, fc.integer({ min: 1, max: heaviest }), deduplicate).map(({ pairs, weights }) => [
    ...componentsOf(graphOf(pairs, weights, deduplicate), sequence(weights.length)),
  ]);
}

function sumOf({ a, b, weights }: Component, links: number[]) {
  expect(new Set(links.flatMap((link) => [a[link], b[link]])).size).toBe(2 * links.length);
  return links.reduce((sum, link) => sum + weights[link], 0);
}

test.each([3, 50, 1e6])("the three solvers agree on two-sided graphs with weights up to %i", (heaviest) => {
  const property = fc.property(components(20, heaviest, false), (parts) => {
    for (const part of parts) {
      const sum = sumOf(part, solveAugmentingPaths(part, part.sides!));
      expect(sumOf(part, solveLinearProgram(part))).toBe(sum);
      expect(sumOf(part, solveBlossom(part))).toBe(sum);
    }
  });
  fc.assert(property, { seed: 1 });
});

test.each([3, 50, 1e6])(
  "with odd cycles and weights up to %i, both solvers equal brute force",
  (heaviest) => {
    const property = fc.property(components(9, heaviest, true), (parts) => {
      for (const part of parts) {
        const edges = Array.from(part.weights, (weight, i): Edge => [part.a[i], part.b[i], weight]);
        const best = Number(bestSum(edges, true));
        expect(sumOf(part, solveBlossom(part))).toBe(best);
        expect(sumOf(part, solveLinearProgram(part))).toBe(best);
      }
    });
    fc.assert(property, { seed: 1 });
  },
);
