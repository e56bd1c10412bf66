import type { Linkage } from "../../engine/columns/linkage.ts";
import { type HeldTable, tableOf } from "../../engine/columns/table.ts";
import { sidesOf } from "../data/linkage.ts";
import { frequencyDistribution, type Profile } from "./indicators.ts";

/** An indicator to six decimals; empty where it is not defined. */
export const formatIndicator = (value: number | null): string => value?.toFixed(6) ?? "";

export function profileTables(
  profile: Profile,
): Record<"indicators" | "blocking_adequacy" | "correlation" | "suggestions", HeldTable> {
  const sides = sidesOf(profile.deduplicate);
  return {
    indicators: tableOf(
      ["variable", "dataset", "completeness", "categories", "entropy"],
      profile.variables.flatMap((variable) =>
        sides.map((side) => {
          const { completeness, categories, entropy } = variable[side];
          return [
            variable.name,
            side.toUpperCase(),
            formatIndicator(completeness),
            categories,
            formatIndicator(entropy),
          ];
        }),
      ),
    ),
    blocking_adequacy: tableOf(
      ["variable", "blocks", "pairs", "largest", "adequacy"],
      profile.variables.map(({ name, blocking: { blocks, pairs, largest, adequacy } }) => [
        name,
        blocks,
        pairs,
        largest,
        formatIndicator(adequacy),
      ]),
    ),
    correlation: tableOf(
      ["variable", "other", ...sides.map((side) => `ds${side}`)],
      profile.correlations.map((pair) => [
        pair.x,
        pair.y,
        ...sides.map((side) => formatIndicator(pair[side].indicator)),
      ]),
    ),
    suggestions: tableOf(
      ["use", "rank", "variable", "verdict", "reason"],
      (["blocking", "matching"] as const).flatMap((use) =>
        profile[use].map(({ variable, verdict, reason }, i) => [use, i + 1, variable, verdict, reason]),
      ),
    ),
  };
}

export function frequencyTable(linkage: Linkage, variable: string): HeldTable {
  return tableOf(
    ["dataset", "value", "frequency"],
    sidesOf(linkage.deduplicate).flatMap((side) =>
      frequencyDistribution(linkage, variable, side).map(({ value, count }) => [
        side.toUpperCase(),
        value,
        count,
      ]),
    ),
  );
}
