/** The stages of a linkage, in order, each with those that are built directly on it. */
const BUILT_ON_IT = {
  dataset: ["prepare", "profile", "merge"],
  history: ["result"],
  prepare: ["space", "rules"],
  profile: [],
  space: ["compare"],
  compare: ["model"],
  model: ["assign", "threshold"],
  assign: ["audit"],
  threshold: ["audit"],
  rules: ["audit"],
  review: ["result"],
  audit: ["result"],
  result: ["export"],
  merge: ["export"],
  export: [],
} as const;

export type Stage = keyof typeof BUILT_ON_IT;

export const STAGES = Object.keys(BUILT_ON_IT) as Stage[];

/** The stages that go when this one is redone. Nothing drops `review`, as a person's decisions outlive every model, or
 * `history`, which holds what earlier versions of the files have left. */
export function dependents(stage: Stage): Stage[] {
  return [...new Set(BUILT_ON_IT[stage].flatMap((next: Stage) => [next, ...dependents(next)]))];
}

/**
 * Steps are listed by stage. Checks and conversions keep the order they were made in, as each sees the
 * earlier ones.
 */
export const rankOf = (stage: Stage): number => STAGES.indexOf(stage === "profile" ? "prepare" : stage);
