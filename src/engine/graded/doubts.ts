import { HEADER, headerWords } from "../columns/headers.ts";
import type { Linkage } from "../columns/linkage.ts";
import type { ScoredPairs } from "../model/scored.ts";
import { counted, formatCount } from "../words.ts";
import { type Feature, isCategory } from "./columns/features.ts";
import { seemPeople } from "./columns/gradings.ts";
import { DOUBT, GRADED_THRESHOLDS, GUARD, KIND } from "./constants.ts";
import { isNear } from "./fit/dependence.ts";
import { isPersonal } from "./fit/guard.ts";
import type { Training } from "./fit/train.ts";
import { DIFFERENT } from "./levels/levels.ts";
import type { Parameters, VariableModel } from "./parameters.ts";

const hasSurnameHeader = ({ headers = [] }: Feature): boolean =>
  headers.some((header) => HEADER.surname.test(headerWords(header)));

/** The share of the matches whose values conflict, or are not even weakly alike. */
const unlikeOn = (variable?: VariableModel): number =>
  variable?.m.reduce((sum, chance, level) => sum + (level < DIFFERENT && isNear(level) ? 0 : chance), 0) ?? 0;

/** A variable that comes before the person's name, as a car's plate does before its owner, and that most matches differ on. */
function belonging(features: readonly Feature[], { variables }: Parameters): string | undefined {
  const before = features.slice(0, Math.max(0, features.findIndex(isPersonal)));
  return before.find(
    (feature, j) => feature.role === "other" && !isCategory(feature) && unlikeOn(variables[j]) > KIND.mostly,
  )?.values.name;
}

/** Each gives a cause, and what to do. */
export function doubtsOf(
  linkage: Linkage,
  features: readonly Feature[],
  training: Training,
  scored: ScoredPairs,
  { truePairs, inSpace }: Record<"truePairs" | "inSpace", number>,
): string[] {
  const { deduplicate } = linkage;
  const { cardinality } = training.parameters;
  const { p } = scored;
  const linksOfA = new Int32Array(linkage.a.keys.length);
  const linksOfB = new Int32Array(linkage.b.keys.length);
  let [links, found] = [0, 0];
  for (let i = 0; i < p.length; i++) {
    if (p[i] < GRADED_THRESHOLDS.match) continue;
    links++;
    found += p[i];
    linksOfA[scored.a[i]]++;
    linksOfB[scored.b[i]]++;
  }
  if (links === 0)
    return [
      "no match was found. If you expect some, check what each column was taken for, and which were left out.",
    ];
  if (found < DOUBT.fewestPairs)
    return [`only about ${counted(found, "true pair")} to learn from. There may be none: check every match.`];

  // The first record of an entity is never the later one of a pair.
  const entities = deduplicate
    ? linksOfA.filter((count, record) => count > 0 && linksOfB[record] === 0).length
    : links;
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  const unsure = (links - found + inSpace - found) / inSpace;
  const outside = 1 - inSpace / truePairs;
  const poor = unsure + outside > DOUBT.errors;
  // The records of an entity, averaged over the links, since a few large entities can hold most of them.
  const perLink = (linksOf: Int32Array): number =>
    linksOf.reduce((sum, count) => sum + count * count, 0) / links;
  const entitySize = deduplicate
    ? 1 + perLink(linksOfA.map((count, record) => count + linksOfB[record])) / 2
    : perLink(linksOfA) + perLink(linksOfB);
  const unlike = unlikeOn(training.parameters.variables[features.findIndex(({ role }) => role === "title")]);
  const mayBeGroups =
    !(cardinality.a || cardinality.b) &&
    !features.some(({ role, kind }) => role === "sex" || (role === "birth date" && kind === "date"));
  const differing = belonging(features, training.parameters);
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
    mayBeGroups &&
      entitySize > DOUBT.largeEntities &&
      "the entities are large, so they may be groups, like the goods of one brand. Look at the largest clusters. If they are, ignore the columns that describe the group.",
    mayBeGroups &&
      differing !== undefined &&
      `most matches differ on ${differing}, so they may be different things of one person. If they are, give it the role title in project.json.`,
    !features.some(isPersonal) &&
      (seemPeople(features) || features.some(hasSurnameHeader)) &&
      "no column was taken for a given name or a birth date, so a link may join two members of one household. Add such a column or set its role, or take the entities for households.",
    unlike > GUARD.mostRate &&
      `about ${percent(unlike)} of the matches have unlike titles, so they may be neighbours, like the firms of one building. Review them, or add a more telling variable.`,
    !training.converged && "EM did not settle. Check the weights before relying on them.",
  ];
  return doubts.filter((doubt) => doubt !== false);
}
