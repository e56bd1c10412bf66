import type { Verdict } from "../../engine/review/apply-review.ts";
import { sampledPrecision, type SampledPrecision, samplePairs } from "../../engine/review/sample.ts";
import type { PairList } from "../../engine/space/pair-list.ts";
import { counted, formatCount } from "../../engine/words.ts";
import { describeSetAside, type SortedDecisions } from "./in-force.ts";

/** What a result records of the review. */
export interface ReviewOutcome {
  accepted: number;
  rejected: number;
  unsure: number;
  setAside: number;
  contested: number;
  sample?: SampledPrecision;
}

/** `matches` are the model's own, so that no decision changes the sample. */
export function reviewOutcome(
  { inForce, setAside }: SortedDecisions,
  contested: number,
  matches: PairList,
): ReviewOutcome {
  const count = (wanted: Verdict): number => inForce.filter(({ verdict }) => verdict === wanted).length;
  const verdicts = new Map(inForce.map(({ a, b, verdict }) => [`${a} ${b}`, verdict]));
  const { a, b } = samplePairs(matches, inForce.length);
  return {
    accepted: count("match"),
    rejected: count("non-match"),
    unsure: count("unsure"),
    setAside: setAside.length,
    contested,
    sample: sampledPrecision(Array.from(a, (row, i) => verdicts.get(`${row} ${b[i]}`))),
  };
}

export function describePrecision({ precision, low, high, reviewed }: SampledPrecision): string {
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  return `${percent(precision)} (95% interval ${percent(low)} to ${percent(high)}) from ${counted(reviewed, "pair")}`;
}

export const reviewWarnings = ({ setAside, contested }: ReviewOutcome): string[] => [
  ...(setAside > 0 ? [describeSetAside(setAside)] : []),
  ...(contested > 0
    ? [
        `${counted(contested, "accepted pair")} share a record, which can have one match only. They are possible matches until review settles them.`,
      ]
    : []),
];

export function describeReview(outcome: ReviewOutcome): string[] {
  const { accepted, rejected, unsure, sample } = outcome;
  return [
    `Review: ${formatCount(accepted)} accepted, ${formatCount(rejected)} rejected, ${formatCount(unsure)} unsure`,
    ...(sample ? [`Sampled precision before review: ${describePrecision(sample)}`] : []),
    ...reviewWarnings(outcome),
  ];
}
