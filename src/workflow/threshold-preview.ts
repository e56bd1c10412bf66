import { pairsFrom } from "../engine/model/decision-model.ts";
import type { Thresholds } from "../engine/model/thresholds.ts";
import { tallyStanding } from "../engine/review/standing.ts";
import { countsOf, type DecisionCounts, fieldOf, isOneToOne, ONE_TO_ONE_FLOOR } from "./decide.ts";
import { modelOf } from "./model.ts";
import type { Project } from "./project.ts";

/** While a marker moves, no more pairs than these are compared again, or put through the 1:1 reduction. */
const MOST_COMPARED = 2_000_000;
const MOST_LINKED = 20_000;

export interface ThresholdPreview extends DecisionCounts {
  /** True where the weak pairs were too many or not kept, and the model's distribution stood in for them. */
  approximate: boolean;
}

/** What other thresholds would give, review included, for the kind of result that the project has or would make. */
export async function previewThresholds(project: Project, thresholds: Thresholds): Promise<ThresholdPreview> {
  const { unmatch, match } = thresholds;
  const model = await modelOf(project);
  const classes = model.distribution();
  const small = pairsFrom(classes, 0) <= MOST_COMPARED && pairsFrom(classes, unmatch) <= MOST_LINKED;
  const oneToOne = isOneToOne(project);
  const atHand = (oneToOne ? undefined : model.lowestKept) ?? ONE_TO_ONE_FLOOR;
  // A new result, or a decision, clears the stage.
  const { floor, standing, free, expected } = await (small &&
  unmatch < atHand &&
  unmatch >= (model.lowestKept ?? 0)
    ? fieldOf(project, oneToOne, unmatch)
    : project.remember(`field ${oneToOne}`, "result", () => fieldOf(project, oneToOne, atHand)));
  const tallies = tallyStanding(standing, thresholds);
  const weak = classes.filter(({ p }) => p >= unmatch && p < floor);
  for (const { p, pairs } of weak) {
    const tally = p >= match ? tallies.matches : tallies.possible;
    tally.pairs += free * pairs;
    tally.expected += free * pairs * p;
  }
  const counts = countsOf(tallies, expected);
  return {
    ...counts,
    matches: Math.round(counts.matches),
    possible: Math.round(counts.possible),
    approximate: weak.length > 0,
  };
}
