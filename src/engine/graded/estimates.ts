import { chapmanEstimate } from "../audit/population.ts";
import { HEADER, headerWords } from "../columns/headers.ts";
import type { Linkage } from "../columns/linkage.ts";
import { type ScoredPairs, sumOf } from "../model/scored.ts";
import { findPair } from "../space/pair-list.ts";
import { counted, formatCount } from "../words.ts";
import { shareUnfound } from "./candidates/selection.ts";
import type { Feature } from "./columns/features.ts";
import { describesPerson } from "./columns/gradings.ts";
import { DOUBT, GRADED_THRESHOLDS } from "./constants.ts";
import { isPersonal } from "./fit/guard.ts";
import type { Training } from "./fit/train.ts";
import type { Cardinality } from "./parameters.ts";

/** What can be said of a fit with no truth at hand. */
export interface Estimates {
  /** The true pairs of the two files, and those of them that the search space holds. */
  truePairs: number;
  inSpace: number;
  /** Chapman's dual-system estimate, for a 1:1 linkage. */
  population?: number;
  /** The variables on which matches agree little more than other pairs do. */
  idle?: string;
  doubts: string[];
}

/** The share of the true pairs that the scored pairs hold: of the sample's matches, and of those that it lacks too. */
function shareHeld({ sample, captures, p }: Training, scored: ScoredPairs): number {
  const { a, b } = sample.pairs;
  let [likely, held] = [1, 1];
  for (let i = 0; i < p.length; i++) {
    if (p[i] < GRADED_THRESHOLDS.unmatch) continue;
    likely += p[i];
    if (findPair(scored, a[i], b[i]) >= 0) held += p[i];
  }
  return (held / likely) * (a.length < sample.allPairs ? 1 - shareUnfound(captures) : 1);
}

/** `held` is the share of the true pairs that lie among the scored ones. */
export function truePairsOf(
  { a, b }: Linkage,
  cardinality: Cardinality,
  scored: ScoredPairs,
  held: number,
): Pick<Estimates, "truePairs" | "inSpace" | "population"> {
  const [countA, countB] = [a.keys.length, b.keys.length];
  const inSpace = sumOf(scored.p);
  const most = Math.min(cardinality.a ? countA : Infinity, cardinality.b ? countB : Infinity);
  const truePairs = Math.max(inSpace, Math.min(inSpace / held, most));
  const isCounted = cardinality.a && cardinality.b && inSpace >= DOUBT.fewestPairs;
  return {
    truePairs,
    inSpace,
    population: isCounted ? Math.round(chapmanEstimate(countA, countB, truePairs)) : undefined,
  };
}

export const inWholePairs = (estimates: Estimates): Estimates => ({
  ...estimates,
  truePairs: Math.round(estimates.truePairs),
  inSpace: Math.round(estimates.inSpace),
});

export function estimatesOf(
  linkage: Linkage,
  features: readonly Feature[],
  training: Training,
  scored: ScoredPairs,
): Estimates {
  const found = truePairsOf(linkage, training.parameters.cardinality, scored, shareHeld(training, scored));
  return inWholePairs({
    ...found,
    idle: training.idle.join(", ") || undefined,
    doubts: doubtsOf(linkage, features, training, scored, found).map((doubt) => `Doubtful fit: ${doubt}`),
  });
}

/** Whether the records seem to be people. A title of one word is more often a surname than the name of a thing. */
const seemPeople = (features: readonly Feature[]): boolean =>
  features.some(
    ({ role, kind, headers = [] }) =>
      describesPerson(role) ||
      (role === "title" && kind === "name") ||
      headers.some((header) => HEADER.surname.test(headerWords(header))),
  );

/** Each gives a cause, and what to do. */
function doubtsOf(
  linkage: Linkage,
  features: readonly Feature[],
  training: Training,
  scored: ScoredPairs,
  { truePairs, inSpace }: Pick<Estimates, "truePairs" | "inSpace">,
): string[] {
  const { deduplicate } = linkage;
  const { cardinality } = training.parameters;
  const { p } = scored;
  const later = new Uint8Array(linkage.b.keys.length);
  let [links, found] = [0, 0];
  for (let i = 0; i < p.length; i++) {
    if (p[i] < GRADED_THRESHOLDS.match) continue;
    links++;
    found += p[i];
    later[scored.b[i]] = 1;
  }
  if (links === 0)
    return [
      "no match was found. If you expect some, check what each column was taken for, and which were left out.",
    ];
  if (found < DOUBT.fewestPairs)
    return [`only about ${counted(found, "true pair")} to learn from. There may be none: check every match.`];

  // The first record of an entity is never the later one of a pair.
  const entities = deduplicate
    ? new Set(scored.a.filter((a, i) => p[i] >= GRADED_THRESHOLDS.match && !later[a])).size
    : links;
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  const unsure = (links - found + inSpace - found) / inSpace;
  const outside = 1 - inSpace / truePairs;
  const poor = unsure + outside > DOUBT.errors;
  const doubts = [
    entities < DOUBT.entitiesPerVariable * features.length &&
      `${features.length} variables are weighed on only about ${formatCount(entities)} entities. Review the matches.`,
    poor &&
      unsure > DOUBT.errors / 2 &&
      `the variables leave many pairs in doubt, and about ${percent(unsure)} may be decided wrongly. Review the possible matches, or add a more telling variable.` +
        (cardinality.a || cardinality.b
          ? " If a record can have several matches, change the cardinality."
          : ""),
    poor &&
      outside > DOUBT.errors / 2 &&
      `about ${percent(outside)} of the true pairs may lie outside the search space. Add passes, or link the residuals again.`,
    deduplicate &&
      links > DOUBT.largeEntities * entities &&
      !features.some(({ role }) => describesPerson(role)) &&
      "the entities are large, and no column is personal, so they may be groups of similar things. Look at the largest clusters.",
    !features.some(isPersonal) &&
      seemPeople(features) &&
      "no column was taken for a given name or a birth date, so a link may join two members of one household. Add such a column or set its role, or take the entities for households.",
    !training.converged && "EM did not settle. Check the weights before relying on them.",
  ];
  return doubts.filter((doubt) => doubt !== false);
}
