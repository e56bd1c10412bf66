import { choose } from "../choose.ts";
import { columnFrom } from "../prepare/derive.ts";
import { gather } from "./arrays.ts";
import type { Association } from "./association.ts";
import type { Column, Dataset } from "./dataset.ts";
import { type Dictionary, findCode } from "./dictionary.ts";
import { DictionaryBuilder } from "./dictionary-builder.ts";
import type { Variable } from "./variable.ts";

/** The two data sets and their common variables. In deduplication `b` is `a`. */
export class Linkage {
  readonly deduplicate: boolean;
  /** A cache of the variables that have been built so far, by name. */
  readonly variables = new Map<string, Variable>();

  constructor(
    readonly a: Dataset,
    readonly b: Dataset,
    readonly associations: readonly Association[],
    readonly missing: readonly string[],
  ) {
    this.deduplicate = a === b;
  }

  /** The number of pairs in the cross product. */
  get allPairs(): number {
    const count = this.a.keys.length;
    return this.deduplicate ? (count * Math.max(0, count - 1)) / 2 : count * this.b.keys.length;
  }

  column(side: "a" | "b", variable: string): Column {
    const origin = choose("variable", variable, this.associations)[side];
    return columnFrom(origin, this[side], this[side === "a" ? "b" : "a"], this.missingIn(side, variable));
  }

  /** The markers that stand for a missing value in one file's column of a variable. */
  missingIn(side: "a" | "b", variable: string): readonly string[] {
    const values = choose("variable", variable, this.associations).notMissing?.[side];
    return this.missing.filter((marker) => !values?.includes(marker));
  }

  /** What `joinColumns` needs to make a variable. */
  ingredients(name: string): Parameters<typeof joinColumns> {
    return [
      name,
      this.column("a", name),
      this.column("b", name),
      this.missingIn("a", name),
      this.missingIn("b", name),
    ];
  }

  variable(name: string): Variable {
    const known = this.variables.get(name);
    if (known) return known;
    const variable = joinColumns(...this.ingredients(name));
    this.variables.set(name, variable);
    return variable;
  }
}

/** Puts two columns, or one column taken twice, on a common dictionary. */
export function joinColumns(
  name: string,
  a: Column,
  b: Column,
  missing: readonly string[],
  missingInB = missing,
): Variable {
  const builder = new DictionaryBuilder();
  builder.reserve(Math.max(a.dictionary.size, b.dictionary.size) * (a === b ? 1 : 1.3));
  const recode = (column: Column, markers: readonly string[]): Int32Array => {
    const codes = builder.addAll(column.dictionary);
    for (const code of missingCodes(column.dictionary, markers)) codes[code] = -1;
    return gather(codes, column.codes);
  };
  const codesA = recode(a, missing);
  const codesB = a === b ? codesA : recode(b, missingInB);
  return { name, a: codesA, b: codesB, size: builder.size, dictionary: builder.finish() };
}

export function missingCodes(dictionary: Dictionary, missing: readonly string[]): number[] {
  return [...new Set(["", ...missing])]
    .map((value) => findCode(dictionary, value))
    .filter((code) => code >= 0);
}

/** Pairs columns of equal name, then those whose names differ only in case or surrounding spaces. */
export function associate(
  namesA: readonly string[],
  namesB: readonly string[],
): Record<"name" | "a" | "b", string>[] {
  const fold = (name: string): string => name.trim().toLowerCase();
  const free = namesB.filter((name) => !namesA.includes(name));
  return namesA.flatMap((name) => {
    if (namesB.includes(name)) return [{ name, a: name, b: name }];
    const index = free.findIndex((other) => fold(other) === fold(name));
    return index < 0 ? [] : [{ name, a: name, b: free.splice(index, 1)[0] }];
  });
}
