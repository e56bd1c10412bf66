import { countCodes, groupRows } from "../../columns/key.ts";
import type { Linkage, Variable } from "../../columns/linkage.ts";
import { MANY_RECORDS, prepareVariables } from "../../columns/prepare.ts";
import { firstByHash, MOST_COPIES, valueHashes } from "../../columns/sample.ts";
import { itemTask, mapItems, type Team } from "../../team.ts";
import { type Feature, featureOf, type Grading, MAX_FEATURES } from "../features.ts";
import { detectKind } from "../kinds/detect.ts";
import { name } from "../kinds/name.ts";
import { text } from "../kinds/text.ts";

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
  const { kind, missing, equal, values } = feature;
  if (missing === 1) return "empty";
  const distinct = [values.a, values.b].map((codes) =>
    countCodes(codes, values.size).reduce((n, count) => n + (count > 0 ? 1 : 0), 0),
  );
  if (equal === 1 || distinct.every((count) => count === 1)) return "constant";
  const freeText = kind === name.name || kind === text.name;
  if (equal === 0 && !freeText)
    return deduplicate ? "different in every record" : "no value is in both files";
  if (deduplicate && !freeText && repeatsOnlyInCrowds(values)) return "different in every record";
  const others = all.filter((other) => other !== feature && other.equal < 1);
  const twin = all.slice(0, all.indexOf(feature)).find((other) => isCopy(other.values, values));
  if (twin) return `a copy of ${twin.values.name}`;
  const unique = distinct[0] > 0.99 * values.a.length && distinct[1] > 0.99 * values.b.length;
  if (unique && !deduplicate && !freeText && !joinsAlike(values, others))
    return "a record id that differs between the files";
  return undefined;
}

/** An identifier whose only repeats are placeholders, such as 0. */
function repeatsOnlyInCrowds({ a, size }: Variable): boolean {
  const counts = countCodes(a, size);
  return size > a.length / 2 && counts.every((count) => count < 2 || count > MOST_COPIES);
}

function isCopy(first: Variable, second: Variable): boolean {
  const [x, y] = [valueHashes(first.dictionary), valueHashes(second.dictionary)];
  return (["a", "b"] as const).every((side) =>
    first[side].every((value, row) => x[value] === y[second[side][row]]),
  );
}

/** Whether the pairs that are equal on an identifier are alike in the rest, as they are not for row numbers. */
function joinsAlike(identifier: Variable, others: readonly Feature[]): boolean {
  const [inA, inB] = [identifier.a, identifier.b].map((codes) => groupRows(codes, identifier.size));
  const hashes = valueHashes(identifier.dictionary);
  const shared = [...hashes.keys()].filter((value) =>
    [inA, inB].every(({ starts }) => starts[value] < starts[value + 1]),
  );
  const sample = firstByHash(
    Int32Array.from(shared, (value) => hashes[value]),
    1000,
  );
  const telling = others.filter(({ equal }) => equal > 0 && equal < 0.2);
  const alike = sample.filter((index) => {
    const [a, b] = [inA, inB].map(({ rows, starts }) => rows[starts[shared[index]]]);
    return (
      3 * telling.filter(({ values }) => values.a[a] >= 0 && values.a[a] === values.b[b]).length >=
      telling.length
    );
  });
  return alike.length > 0.3 * sample.length;
}
