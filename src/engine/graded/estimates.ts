import type { Linkage } from "../columns/linkage.ts";
import type { ScoredPairs } from "../model/scored.ts";
import { counted } from "../words.ts";
import { GRADED_THRESHOLDS } from "./graded-model.ts";
import { matchShare } from "./mixture.ts";
import type { Probe } from "./plan/probe.ts";
import { agreeing } from "./train/evidence.ts";
import type { Training } from "./train/train.ts";

/** What can be said of a fit with no truth at hand. */
export interface Estimates {
  /** The true pairs of the two files, and those of them that the search space holds. */
  truePairs: number;
  inSpace: number;
  /** Chapman's dual-system estimate, for a 1:1 linkage. */
  population?: number;
  doubts: string[];
}

const FEW_MATCHES = 20;
/** The share of the likely pairs that may be expected to be wrong, or to lie outside the search space. */
const MUCH = 0.1;

export function estimatesOf(
  linkage: Linkage,
  names: readonly string[],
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
  const unlike = names.filter((_, j) =>
    classes.some(({ role, share, levels }) => {
      const scale = training.scales[j];
      return role === "match" && share > 0.8 * matchShare(classes) && agreeing(scale, levels[j]) < 0.3;
    }),
  );
  const few = inSpace < FEW_MATCHES;
  const doubts = [
    few && `only about ${counted(inSpace, "true pair")} to learn from. There may be none: check every match.`,
    !few &&
      wrong > MUCH * inSpace &&
      "the variables leave many pairs in doubt. Add a more telling one, and review the possible matches.",
    !few &&
      held < 1 - MUCH &&
      `the search space may miss ${Math.round(100 * (1 - held))}% of the true pairs.`,
    !few &&
      unlike.length > 0 &&
      `the matches seldom agree on ${unlike.join(", ")}. Check that they are the same entities.`,
    !few && !training.converged && "EM did not settle. Check the weights before relying on them.",
  ];
  return {
    truePairs: Math.round(truePairs),
    inSpace: Math.round(inSpace),
    population:
      single.a && single.b && !few
        ? Math.round(((countA + 1) * (countB + 1)) / (truePairs + 1) - 1)
        : undefined,
    doubts: doubts.flatMap((doubt) => (doubt ? `Doubtful fit: ${doubt}` : [])),
  };
}
