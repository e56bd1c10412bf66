import { choose } from "../../choose.ts";
import type { Linkage } from "../../columns/linkage.ts";
import { MANY_RECORDS, prepareVariables } from "../../columns/prepare.ts";
import { valueHashes } from "../../columns/sample.ts";
import type { Variable } from "../../columns/variable.ts";
import { inForm } from "../../prepare/forms.ts";
import { itemTask, mapItems, type WorkerPool } from "../../worker-pool.ts";
import { MOST_VARIABLES, MOST_WORTH } from "../constants.ts";
import { detectKind } from "./detect.ts";
import { type Feature, featureOf } from "./features.ts";
import type { Grading } from "./gradings.ts";
import { findKind, type KindName } from "./kinds.ts";
import { isRecordNumber } from "./record-ids.ts";

export interface ColumnChoice {
  gradings: Grading[];
  leftOut: { variable: string; reason: string }[];
}

export const featureTask = itemTask("make feature", ([variable, given]: [Variable, KindName?], advance) => {
  advance(1);
  const kind = given ?? detectKind(variable);
  return { ...featureOf(variable, kind), formed: inForm(variable, findKind(kind).form) };
});

/** Makes several features at once, where `featureOf` would make them one by one. A kind that is not given is detected. */
export async function prepareFeatures(
  linkage: Linkage,
  wanted: readonly { variable: string; kind?: string }[],
  pool: WorkerPool,
): Promise<Feature[]> {
  await prepareVariables(
    linkage,
    wanted.map(({ variable }) => variable),
    pool,
  );
  const items = wanted.map(({ variable, kind }): [Variable, KindName?] => [
    linkage.variable(variable),
    kind ? findKind(kind).name : undefined,
  ]);
  const label = wanted.every(({ kind }) => kind) ? "Preparing variables" : "Finding the kinds of column";
  const job = { label, total: items.length, large: linkage.a.keys.length >= MANY_RECORDS };
  const made = await mapItems(pool, featureTask, items, job);
  return made.map((feature, i) => featureOf(items[i][0], feature.kind, feature));
}

/** Grades every variable that can tell a match from a non-match, up to the most that the model takes. */
export async function chooseColumns(
  linkage: Linkage,
  names: readonly string[],
  pool: WorkerPool,
): Promise<ColumnChoice> {
  const all = names.map((name) => choose("variable", name, linkage.associations));
  const used = all.filter(({ leftOut }) => leftOut === undefined);
  const variables = used.map(({ name }) => name);
  const features = await prepareFeatures(
    linkage,
    used.map(({ name, kind }) => ({ variable: name, kind })),
    pool,
  );
  const reasons = features.map((feature) => uselessness(feature, features));
  const ranked = features.filter((_, i) => !reasons[i]).sort((x, y) => worth(y) - worth(x));
  for (const feature of ranked.slice(MOST_VARIABLES))
    reasons[features.indexOf(feature)] = `not among the ${MOST_VARIABLES} most telling`;
  return {
    gradings: variables.flatMap((variable, i) => (reasons[i] ? [] : { variable, kind: features[i].kind })),
    leftOut: all.flatMap(({ name: variable, leftOut }) => {
      const reason = leftOut ?? reasons[variables.indexOf(variable)];
      return reason === undefined ? [] : { variable, reason };
    }),
  };
}

/** The bits of evidence that agreement gives, times the chance that both values are there. */
const worth = ({ present, equalByChance }: Feature): number =>
  present * Math.min(MOST_WORTH, -Math.log2(equalByChance));

/** Why a variable cannot help, if it cannot. One that merely turns out to say little stays, and gets little weight. */
function uselessness(feature: Feature, all: readonly Feature[]): string | undefined {
  const { present, equal, values } = feature;
  if (present === 0) return "empty";
  const isConstant = (codes: Int32Array): boolean => {
    const first = codes.find((code) => code >= 0);
    return codes.every((code) => code < 0 || code === first);
  };
  if (equal === 1 || (isConstant(values.a) && isConstant(values.b))) return "constant";
  const twin = all.slice(0, all.indexOf(feature)).find((other) => isCopy(other.values, values));
  if (twin) return `a copy of ${twin.values.name}`;
  return isRecordNumber(feature, all)
    ? "running numbers, which the other columns do not bear out"
    : undefined;
}

function isCopy(first: Variable, second: Variable): boolean {
  const [x, y] = [valueHashes(first.dictionary), valueHashes(second.dictionary)];
  return (["a", "b"] as const).every((side) =>
    first[side].every((value, row) => x[value] === y[second[side][row]]),
  );
}
