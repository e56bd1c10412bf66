import { headerWords } from "../../columns/headers.ts";
import { sampleValues } from "../../columns/sample.ts";
import type { Feature } from "./features.ts";

/** A variable, with what its role is judged by. */
export interface Column extends Feature {
  /** Whether the header in either file has the pattern. */
  hints(pattern: RegExp): boolean;
  sample: string[];
}

export function columnOf(feature: Feature): Column {
  const { values } = feature;
  const headers = (feature.headers ?? [values.name]).map(headerWords);
  const hints = (pattern: RegExp): boolean => headers.some((header) => pattern.test(header));
  return { ...feature, hints, sample: [...sampleValues(values, "a"), ...sampleValues(values, "b")] };
}

export const shareOf = (values: readonly string[], test: (value: string) => boolean): number =>
  values.filter(test).length / (values.length || 1);

/** Higher for the likelier column, and 0 for one that cannot have the role. */
export type Likeness = (column: Column) => number;
