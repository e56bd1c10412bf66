import type { Condition } from "../../engine/compare/condition.ts";
import { COMPARISONS } from "../../engine/compare/registry.ts";
import { choice } from "../form/choice-fields.ts";
import type { Entries, Fields } from "../form/field.ts";
import { number } from "../form/text-fields.ts";

/** The option that keeps a variable out of a model. */
export const UNUSED = "not used";

export const METRICS = COMPARISONS.map(({ name }) => name);

const settingOf = (metric: unknown): string | undefined =>
  COMPARISONS.find(({ name }) => name === metric)?.setting;

/**
 * A metric, and under it the threshold or the window if it takes one. `id` tells one condition's fields from
 * another's.
 */
export function conditionFields(
  id: string,
  label: string,
  metrics: readonly string[],
  last?: Condition,
): Fields {
  const takes = (setting: string) => (entries: Entries) => settingOf(entries[`metric ${id}`]) === setting;
  const kept = (setting: string): number | undefined =>
    settingOf(last?.metric) === setting ? last?.threshold : undefined;
  return {
    [`metric ${id}`]: choice(label, metrics, last?.metric, {
      hint: "Equality suits codes; Jaro and JaroWinkler suit names. A letter jumps to its metric.",
    }),
    [`threshold ${id}`]: number("  threshold", kept("threshold") ?? 0.8, {
      most: 1,
      when: takes("threshold"),
      hint: "Two values agree if their similarity is at least this. 1 means identical.",
    }),
    [`window ${id}`]: number("  window", kept("window") ?? 1, {
      whole: true,
      when: takes("window"),
      hint: "Two numbers agree if they differ by no more than this.",
    }),
  };
}

export function conditionOf(values: Entries, id: string, variable: string): Condition {
  const metric = values[`metric ${id}`] as string;
  return { variable, metric, threshold: (values[`${settingOf(metric)} ${id}`] as number | undefined) ?? 1 };
}
