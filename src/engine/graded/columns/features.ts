import { choose } from "../../choose.ts";
import { sharedFloats } from "../../columns/arrays.ts";
import { type Association, columnsIn, isNamePart, isPart } from "../../columns/association.ts";
import { countsIn, recordsByValue } from "../../columns/key.ts";
import type { Linkage } from "../../columns/linkage.ts";
import { type Variable, withoutCodes } from "../../columns/variable.ts";
import { memo } from "../../memo.ts";
import { inForm } from "../../prepare/forms.ts";
import { withoutPlaceholders } from "../../prepare/placeholders.ts";
import { keyPartOf } from "../../space/key-part.ts";
import { CATEGORY, NEARLY_EMPTY } from "../constants.ts";
import { discountPartialDates } from "../levels/dates.ts";
import { pointsOf } from "./coordinates.ts";
import type { Grading, Role } from "./gradings.ts";
import { findKind, type KindName } from "./kinds.ts";

interface Frequencies {
  /** The share of the pairs that have both values. */
  present: number;
  /** The share of those that are equal, and the share that would be by chance. */
  equal: number;
  equalByChance: number;
  /** For each value, what equality on it weighs beyond equality on the average value, in bits. */
  termFrequency: Float64Array;
}

/** A grading with its values in standard form and free of placeholders. Plain data, so that it can cross threads. */
export interface Feature extends Frequencies {
  kind: KindName;
  role: Role;
  values: Variable;
  /** The index of the feature that it may be swapped with, or -1. */
  swap: number;
  nicknames?: readonly string[];
  /** The name of the variable, and those of its columns in both files. */
  headers?: string[];
}

/** Whether random pairs are often equal on it, as on sex. */
export const isCategory = ({ equalByChance }: Pick<Feature, "equalByChance">): boolean =>
  equalByChance >= CATEGORY;

/** The features that are not nearly empty, or all if there is none such. Samples and neighbours are drawn on these. */
export function wellFilled(features: readonly Feature[]): readonly Feature[] {
  const filled = features.filter(({ present }) => present > NEARLY_EMPTY);
  return filled.length > 0 ? filled : features;
}

/**
 * A value that each file has once is there twice mostly because the two records match. How many records of a file would
 * have it by chance is Good and Turing's estimate, 2 N2 / N1: near 1 for names, and near 0 for identifiers.
 */
function goodTuring(files: readonly Int32Array[]): number {
  let [once, twice] = [0, 0];
  for (const counts of files) {
    for (let code = 0; code < counts.length; code++) {
      if (counts[code] === 1) once++;
      else if (counts[code] === 2) twice++;
    }
  }
  return Math.min(1, (2 * twice + 2) / (once + 1));
}

/** Equality on a value of frequency f weighs log2(m / f), where equality on the average value weighs log2(m / u). */
function frequenciesOf(values: Variable, kind: KindName): Frequencies {
  const deduplicate = values.a === values.b;
  const [inA, inB] = [countsIn(values, "a"), countsIn(values, "b")];
  const self = deduplicate ? 1 : 0;
  const once = deduplicate ? 0 : goodTuring([inA, inB]);
  const chancePairs = (code: number): number =>
    inA[code] === 1 && inB[code] === 1 ? once : inA[code] * (inB[code] - self);
  let [presentA, presentB, byChance, equal] = [0, 0, 0, 0];
  for (let code = 0; code < values.size; code++) {
    presentA += inA[code];
    presentB += inB[code];
    byChance += chancePairs(code);
    equal += inA[code] * (inB[code] - self);
  }
  const pairs = presentA * (presentB - self);
  const termFrequency = sharedFloats(values.size);
  for (let code = 0; code < values.size; code++) {
    // A pair that is equal on a value shows it once by necessity, so one record is not counted.
    const others = (deduplicate ? 2 * (inA[code] - 1) : inA[code] + inB[code] - 1) / (presentA + presentB);
    const frequency = inA[code] === 1 && inB[code] === 1 ? others * Math.min(1, 2 * once) : others;
    if (byChance > 0)
      termFrequency[code] = Math.log2(byChance / pairs / (frequency || 1 / (presentA + presentB)));
  }
  if (kind === "date") discountPartialDates(termFrequency, values);
  return {
    present: pairs / (values.a.length * (values.b.length - self) || 1),
    equal: equal / (pairs || 1),
    equalByChance: byChance / (pairs || 1),
    termFrequency,
  };
}

const counted = new WeakMap<Variable, Frequencies>();

function withFrequencies(values: Variable, kind: KindName, given?: Frequencies): Feature {
  const frequencies = counted.get(values) ?? given ?? frequenciesOf(values, kind);
  counted.set(values, frequencies);
  return { ...frequencies, kind, role: "other", values, swap: -1 };
}

/** Made once for each variable and form. It is `given`, with the variable in that form, if another thread made it. */
export function featureOf(
  variable: Variable,
  kind: KindName,
  given?: Feature & { formed: Variable },
): Feature {
  const formed = inForm(variable, findKind(kind).form, given?.formed);
  return withFrequencies(withoutPlaceholders(formed, given?.values), kind, given);
}

const headersOf = ({ name, a, b }: Association): string[] => [
  name,
  ...[a, b].flatMap((origin) => (isPart(origin) || isNamePart(origin) ? [] : columnsIn(origin))),
];

/** A feature for each grading, coordinates apart. */
export const variablesOf = (linkage: Linkage, gradings: readonly Grading[]): Feature[] =>
  gradings.map(({ variable, kind, role = "other", nicknames }) => ({
    ...featureOf(linkage.variable(variable), findKind(kind).name),
    role,
    nicknames,
    headers: headersOf(choose("variable", variable, linkage.associations)),
  }));

/** The gradings of each feature: one, or two coordinates that follow each other. */
export function grouped(gradings: readonly Grading[]): Grading[][] {
  const groups: Grading[][] = [];
  for (const grading of gradings) {
    const last = groups.at(-1);
    if (grading.kind === "coordinate" && last?.length === 1 && last[0].kind === "coordinate")
      last.push(grading);
    else groups.push([grading]);
  }
  return groups;
}

export const featureNames = (gradings: readonly Grading[]): string[] =>
  grouped(gradings).map((group) => group.map(({ variable }) => variable).join(" + "));

/** Sex is known by its initial. Any but the two commonest, such as U or 9, mostly means that it is not known. */
const sexesOf = memo((values: Variable): Variable => {
  const initials = keyPartOf(values, { variable: values.name, prefix: 1 });
  const counts = recordsByValue(initials);
  const least = counts.toSorted().at(-2) ?? 0;
  return withoutCodes(
    initials,
    [...counts.keys()].filter((code) => counts[code] < least),
  );
});

/** The features that the model compares. A coordinate on its own is an amount. */
export function featuresOf(linkage: Linkage, gradings: readonly Grading[]): Feature[] {
  const names = featureNames(gradings);
  return grouped(gradings).map((group, j) => {
    const [first, second] = variablesOf(linkage, group);
    if (first.role === "sex")
      return {
        ...withFrequencies(sexesOf(first.values), first.kind),
        role: first.role,
      };
    if (second) return withFrequencies(pointsOf(names[j], first.values, second.values), "coordinate");
    return {
      ...first,
      kind: first.kind === "coordinate" ? "amount" : first.kind,
      swap: names.indexOf(group[0].swap ?? ""),
    };
  });
}
