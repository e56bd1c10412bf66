import { chooseName } from "../choose.ts";
import { sharedFloats } from "../columns/arrays.ts";
import { countCodes } from "../columns/key.ts";
import type { Linkage, Variable } from "../columns/linkage.ts";
import { InputError } from "../errors.ts";
import { inForm } from "../prepare/forms.ts";
import { SWAPPED } from "./kinds/kind.ts";
import { findKind } from "./kinds/registry.ts";

/** A graded comparison of one variable. `swap` names the variable in whose column its values may have been entered. */
export interface Grading {
  variable: string;
  kind: string;
  swap?: string;
}

/** A pattern holds four bits for each variable, in a double. */
export const MAX_FEATURES = 13;

/** A grading with its variable's values in standard form. Plain data, so that it can cross to other threads. */
export interface Feature {
  kind: string;
  values: Variable;
  /** The index of the feature that it may be swapped with, or -1. */
  swap: number;
  /** The chance that a pair lacks a value; and, where it has both, that a random pair is equal. */
  missing: number;
  equal: number;
  /** The share of the pairs with both values that are in fact equal, matches included. */
  equalAtAll: number;
  /** For each value, how much likelier than for the average one it is that a pair equal on it is so by chance. */
  commonness: Float64Array;
}

export function checkGradings(given: readonly Grading[], variables: readonly string[]): Grading[] {
  if (given.length === 0 || given.length > MAX_FEATURES) {
    throw new InputError(
      `The graded model takes from 1 to ${MAX_FEATURES} variables, and has ${given.length}.`,
    );
  }
  const names = given.map(({ variable }) => chooseName("variable", variable, variables));
  const kinds = given.map(({ kind }) => findKind(kind));
  const swaps = given.map(({ swap }) => swap && chooseName("graded variable", swap, names));
  return names.map((variable, i) => {
    if (names.indexOf(variable) < i) throw new InputError(`${variable} is graded twice. Keep one.`);
    const partners = new Set([swaps[i], ...names.filter((_, j) => swaps[j] === variable)].filter(Boolean));
    const [swap] = partners;
    const swappable = kinds[i].levels[SWAPPED][0] === "swapped" && swap !== variable && partners.size === 1;
    if (swap && !(swappable && kinds[names.indexOf(swap)] === kinds[i])) {
      throw new InputError(
        `${variable} cannot be swapped with ${swap}. Pair two names, or two texts, once each.`,
      );
    }
    return { variable, kind: kinds[i].name, ...(swap ? { swap } : {}) };
  });
}

type Frequencies = Omit<Feature, "kind" | "values" | "swap">;

const measured = new WeakMap<Variable, Frequencies>();

/** Made once for each variable and form. It is `given` if another thread made it. */
export function featureOf(variable: Variable, kind: string, given?: Feature): Feature {
  const values = inForm(variable, findKind(kind).form, given?.values);
  const frequencies = measured.get(values) ?? given ?? measure(values);
  measured.set(values, frequencies);
  return { ...frequencies, kind, values, swap: -1 };
}

export function featuresOf(linkage: Linkage, gradings: readonly Grading[]): Feature[] {
  const names = gradings.map(({ variable }) => variable);
  return gradings.map((grading) => ({
    ...featureOf(linkage.variable(grading.variable), grading.kind),
    swap: names.indexOf(grading.swap ?? ""),
  }));
}

/**
 * A value that each file has once is there twice mostly because the two records match. How many records of a file would
 * have it by chance is Good and Turing's estimate, 2 N2 / N1: near 1 for names, and near 0 for identifiers.
 */
function loneFrequency(files: readonly Int32Array[]): number {
  let [once, twice] = [0, 0];
  for (const counts of files) {
    for (let code = 0; code < counts.length; code++) {
      if (counts[code] === 1) once++;
      else if (counts[code] === 2) twice++;
    }
  }
  return Math.min(1, (2 * twice + 2) / (once + 1));
}

/** Among matches a value occurs with its frequency f; among chance agreements with fA * fB / u. */
function measure(values: Variable): Frequencies {
  const deduplicate = values.a === values.b;
  const inA = countCodes(values.a, values.size);
  const inB = deduplicate ? inA : countCodes(values.b, values.size);
  const self = deduplicate ? 1 : 0;
  const lone = deduplicate ? 1 : loneFrequency([inA, inB]);
  const chancePairs = (code: number): number =>
    inA[code] === 1 && inB[code] === 1 ? lone - self : inA[code] * (inB[code] - self);
  let [presentA, presentB, equalPairs, allEqual] = [0, 0, 0, 0];
  for (let code = 0; code < values.size; code++) {
    presentA += inA[code];
    presentB += inB[code];
    equalPairs += chancePairs(code);
    allEqual += inA[code] * (inB[code] - self);
  }
  const commonness = sharedFloats(values.size);
  for (let code = 0; code < values.size; code++) {
    const frequency = (inA[code] + inB[code]) / (presentA + presentB);
    commonness[code] = equalPairs > 0 && frequency > 0 ? chancePairs(code) / equalPairs / frequency : 1;
  }
  return {
    missing: 1 - (presentA * presentB) / (values.a.length * values.b.length || 1),
    equal: equalPairs / (presentA * (presentB - self) || 1),
    equalAtAll: allEqual / (presentA * (presentB - self) || 1),
    commonness,
  };
}
