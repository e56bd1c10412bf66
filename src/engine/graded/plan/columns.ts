import { countCodes } from "../../columns/key.ts";
import type { Linkage, Variable } from "../../columns/linkage.ts";
import { MANY_RECORDS, prepareVariables } from "../../columns/prepare.ts";
import { valueHashes } from "../../columns/sample.ts";
import { itemTask, mapItems, type Team } from "../../team.ts";
import { type Feature, featureOf, type Grading, MAX_FEATURES } from "../features.ts";
import { detectKind } from "../kinds/detect.ts";
import { isRecordId, isWordy } from "./record-ids.ts";

export interface ColumnChoice {
  gradings: Grading[];
  leftOut: { variable: string; reason: string }[];
}

export const featureTask = itemTask("make feature", (variable: Variable, advance) => {
  advance(1);
  return featureOf(variable, detectKind(variable).name);
});

/** Grades every variable that can tell a match from a non-match, up to the most that the model takes. */
export async function chooseColumns(
  linkage: Linkage,
  variables: readonly string[],
  team: Team,
): Promise<ColumnChoice> {
  await prepareVariables(linkage, variables, team);
  const joined = variables.map((variable) => linkage.variable(variable));
  const job = {
    label: "Finding the kinds of column",
    total: joined.length,
    large: linkage.a.keys.length >= MANY_RECORDS,
  };
  const made = await mapItems(team, featureTask, joined, job);
  const features = made.map((feature, i) => featureOf(joined[i], feature.kind, feature));
  const reasons = features.map((feature) => uselessness(feature, features, linkage.deduplicate));
  const ranked = features.filter((_, i) => !reasons[i]).sort((x, y) => worth(y) - worth(x));
  for (const feature of ranked.slice(MAX_FEATURES))
    reasons[features.indexOf(feature)] = `not among the ${MAX_FEATURES} most telling`;
  return {
    gradings: variables.flatMap((variable, i) => (reasons[i] ? [] : { variable, kind: features[i].kind })),
    leftOut: variables.flatMap((variable, i) => (reasons[i] ? { variable, reason: reasons[i] } : [])),
  };
}

/** The bits of evidence that agreement gives, times the chance that both values are there. */
const worth = ({ missing, equal }: Feature): number => (1 - missing) * Math.min(20, -Math.log2(equal));

function uselessness(feature: Feature, all: readonly Feature[], deduplicate: boolean): string | undefined {
  const { missing, equal, values } = feature;
  if (missing === 1) return "empty";
  const distinct = [values.a, values.b].map((codes) =>
    countCodes(codes, values.size).reduce((n, count) => n + (count > 0 ? 1 : 0), 0),
  );
  if (equal === 1 || distinct.every((count) => count === 1)) return "constant";
  if (equal === 0 && !isWordy(feature))
    return deduplicate ? "different in every record" : "no value is in both files";
  const twin = all.slice(0, all.indexOf(feature)).find((other) => isCopy(other.values, values));
  if (twin) return `a copy of ${twin.values.name}`;
  if (!isRecordId(feature, all, deduplicate)) return undefined;
  return deduplicate
    ? "different in every record"
    : "the records that are equal on it are not alike, as with row numbers";
}

function isCopy(first: Variable, second: Variable): boolean {
  const [x, y] = [valueHashes(first.dictionary), valueHashes(second.dictionary)];
  return (["a", "b"] as const).every((side) =>
    first[side].every((value, row) => x[value] === y[second[side][row]]),
  );
}
