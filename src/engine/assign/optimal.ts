import { sequence } from "../columns/arrays.ts";
import { solveAugmentingPaths } from "./augmenting-paths.ts";
import { solveBlossom } from "./blossom.ts";
import { type Component, componentsOf } from "./components.ts";
import { linkDominant } from "./dominance.ts";
import { Matching } from "./graph.ts";
import { linkGreedily } from "./greedy.ts";
import { solveLinearProgram } from "./linear-program.ts";
import { settleTies } from "./ties.ts";

// Limits on the components given to the LP solver. Its simplex tableau is dense, and branch and bound takes
// exponential time. Both work to a tolerance, so the ratio of the heaviest weight to the lightest is limited
// too.
const MOST_LINEAR_PAIRS = 100;
const MOST_INTEGER_PAIRS = 10;
const WIDEST_RANGE = 1e6;

/** Makes the links with the greatest sum of weights. */
export function linkOptimally(matching: Matching): void {
  const { graph } = matching;
  const pairs = sequence(graph.a.length);
  // A solver may leave out pairs whose weights are negligible beside the heaviest. Later rounds link those.
  for (let open = pairs; open.length > 0; open = matching.stillOpen(pairs)) {
    open = linkDominant(matching, open);
    for (const component of componentsOf(graph, open)) {
      for (const link of solve(component)) matching.link(component.pairs[link]);
    }
    settleTies(matching);
  }
}

function solve(component: Component): number[] {
  const { weights, sides } = component;
  const heaviest = weights.reduce((x, y) => Math.max(x, y));
  const lightest = weights.reduce((x, y) => Math.min(x, y));
  // If pairs of the greatest weight alone give as many links as the component can have, that matching is
  // optimal and no solver is needed. This covers stars, triangles and complete blocks of equal weights.
  const heavy = [...weights.keys()].filter((pair) => weights[pair] === heaviest);
  const links = linkGreedily(new Matching(component), heavy);
  if (links.length === mostLinks(component)) return links;

  const small = weights.length <= (sides ? MOST_LINEAR_PAIRS : MOST_INTEGER_PAIRS);
  if (small && heaviest <= WIDEST_RANGE * lightest) return solveLinearProgram(component);
  return sides ? solveAugmentingPaths(component, sides) : solveBlossom(component);
}

function mostLinks({ size, sides }: Component): number {
  const onOneSide = sides ? sides.reduce((sum, side) => sum + side, 0) : size >> 1;
  return Math.min(onOneSide, size - onOneSide);
}
