import { indexesWhere } from "../columns/arrays.ts";
import type { Linkage } from "../columns/linkage.ts";
import type { ScoredPairs } from "../model/scored.ts";
import { counted } from "../words.ts";
import type { Feature } from "./features.ts";
import { GRADED_THRESHOLDS } from "./graded-model.ts";
import { Grader, MISSING } from "./grader.ts";
import { date } from "./kinds/date.ts";
import { matchShare } from "./mixture.ts";
import type { Probe } from "./plan/probe.ts";
import { isWordy } from "./plan/record-ids.ts";
import type { Training } from "./train/train.ts";

/** What can be said of a fit with no truth at hand. */
export interface Estimates {
  /** The true pairs of the two files, and those of them that the search space holds. */
  truePairs: number;
  inSpace: number;
  /** Chapman's dual-system estimate, for a 1:1 linkage. */
  population?: number;
  /** The variables on which matches seldom agree, where that is no cause for doubt. */
  idle?: string;
  doubts: string[];
}

const FEW_MATCHES = 20;
const MATCHES_EXAMINED = 5000;
/** The share of the likely pairs that may be expected to be wrong, or to lie outside the search space. */
const MUCH = 0.1;

export function estimatesOf(
  linkage: Linkage,
  features: readonly Feature[],
  probe: Probe,
  training: Training,
  pairs: ScoredPairs,
): Estimates {
  const { classes, single } = training.mixture;
  const probed = new Uint8Array(linkage.a.keys.length);
  for (const row of probe.samples.a.subarray(0, probe.size)) probed[row] = 1;
  let [inSpace, inProbe, wrong] = [0, 0, 0];
  for (let i = 0; i < pairs.p.length; i++) {
    const p = pairs.p[i];
    inSpace += p;
    wrong += p >= GRADED_THRESHOLDS.match ? 1 - p : p;
    if (probed[pairs.a[i]] || (linkage.deduplicate && probed[pairs.b[i]])) inProbe += p;
  }
  // The fit counts the probe's matches wherever they lie; the same records show how many of them the space holds.
  const [countA, countB] = [linkage.a.keys.length, linkage.b.keys.length];
  const held = Math.min(1, (inProbe + 1) / (matchShare(classes) * probe.universe + 1));
  const truePairs = Math.min(inSpace / held, single.a ? countA : Infinity, single.b ? countB : Infinity);
  const unlike = seldomAgreeing(features, training, pairs);
  const dates = features.filter(({ kind }) => kind === date.name);
  const personal = unlike.filter(
    (feature) => isWordy(feature) || (dates.includes(feature) && dates.every((one) => unlike.includes(one))),
  );
  const namesOf = (some: readonly Feature[]): string => some.map(({ values }) => values.name).join(", ");
  const few = inSpace < FEW_MATCHES;
  const doubts = [
    few &&
      (inSpace < 0.5
        ? "no true pair was found. If you expect some, check which columns were left out."
        : `only about ${counted(inSpace, "true pair")} to learn from. There may be none: check every match.`),
    !few &&
      wrong > MUCH * inSpace &&
      "many pairs are left in doubt. Review the possible matches, or add a more telling variable." +
        (single.a || single.b ? " If a record can have several matches, change the cardinality." : ""),
    !few &&
      inSpace < (1 - MUCH) * truePairs &&
      `the search space may miss ${Math.round(100 * (1 - inSpace / truePairs))}% of the true pairs.`,
    personal.length > 0 &&
      `the matches seldom agree on ${namesOf(personal)}. Check that they are the same entities.`,
    !few && !training.converged && "EM did not settle. Check the weights before relying on them.",
  ];
  return {
    truePairs: Math.round(truePairs),
    inSpace: Math.round(inSpace),
    population:
      single.a && single.b && !few
        ? Math.round(((countA + 1) * (countB + 1)) / (truePairs + 1) - 1)
        : undefined,
    idle: namesOf(unlike.filter((feature) => !personal.includes(feature))) || undefined,
    doubts: doubts.flatMap((doubt) => (doubt ? `Doubtful fit: ${doubt}` : [])),
  };
}

/** The variables on which two thirds of a sample of the matches disagree. */
function seldomAgreeing(
  features: readonly Feature[],
  { scales }: Training,
  { a, b, p }: ScoredPairs,
): Feature[] {
  const matches = indexesWhere(p.length, (i) => p[i] >= GRADED_THRESHOLDS.match);
  const grader = new Grader(features);
  const balance = features.map(() => 0);
  for (let i = 0; i < matches.length; i += Math.ceil(matches.length / MATCHES_EXAMINED)) {
    grader.grade(a[matches[i]], b[matches[i]]);
    grader.levels.forEach(
      (level, j) => (balance[j] += level === MISSING ? 0 : scales[j].agrees[level] ? 2 : -1),
    );
  }
  return features.filter((_, j) => balance[j] < 0);
}
