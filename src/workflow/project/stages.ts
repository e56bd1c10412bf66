/** The stages of a linkage, in order, each with those that are built directly on it. */
const BUILT_ON_IT = {
  dataset: ["prepare", "profile"],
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
  export: [],
} as const;

export type Stage = keyof typeof BUILT_ON_IT;

export const STAGES = Object.keys(BUILT_ON_IT) as Stage[];

/** The stages that go when this one is redone. Nothing drops `review`: a person's decisions outlive every model. */
export function dependents(stage: Stage): Stage[] {
  return [...new Set(BUILT_ON_IT[stage].flatMap((next: Stage) => [next, ...dependents(next)]))];
}

/**
 * Steps are listed by stage. Checks and conversions keep the order they were made in, as each sees the
 * earlier ones.
 */
export const rankOf = (stage: Stage): number => STAGES.indexOf(stage === "profile" ? "prepare" : stage);
