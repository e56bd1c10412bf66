import { type HeldTable, rowsOf, tableOf } from "../../engine/columns/table.ts";
import { levelWeights } from "../../engine/graded/graded-model.ts";
import { findKind } from "../../engine/graded/kinds/registry.ts";
import type { Mixture, PairClass } from "../../engine/graded/mixture.ts";
import type { Unkept } from "../../engine/graded/scoring.ts";
import type { Project } from "../project.ts";
import { loadTable } from "../storage.ts";
import { type GradedParams, singleOf } from "./params.ts";

// The graded model as tables of the project. `graded_classes` is the whole of it; `graded_weights` is for reading.

export function gradedTables(
  { gradings }: GradedParams,
  mixture: Mixture,
  unkept: Unkept,
): Record<string, HeldTable> {
  const classes = mixture.classes.flatMap(({ role, share, levels, byChance }, k) =>
    gradings.flatMap(({ variable, kind }, j) =>
      findKind(kind).levels.map(([level], at) => [
        k + 1,
        role,
        share,
        variable,
        Number(byChance[j]),
        level,
        levels[j][at],
      ]),
    ),
  );
  const weights = levelWeights(gradings, mixture).map(({ variable, level, m, u, weight }) => {
    return [variable, level, Number(m.toPrecision(6)), u, Number(weight.toFixed(2))];
  });
  return {
    graded_classes: tableOf(
      ["class", "role", "share", "variable", "by_chance", "level", "probability"],
      classes,
    ),
    graded_weights: tableOf(["variable", "level", "m", "u", "weight"], weights),
    graded_unlikely: tableOf(
      ["weight", "pairs"],
      [...unkept].sort(([x], [y]) => x - y),
    ),
  };
}

export async function loadMixture(
  project: Project,
  { gradings, cardinality }: GradedParams,
): Promise<Mixture> {
  const classes: PairClass[] = [];
  const names = gradings.map(({ variable }) => variable);
  for (const [k, role, share, variable, byChance, , probability] of rowsOf(
    await loadTable(project, "graded_classes"),
  )) {
    const one = (classes[Number(k) - 1] ??= {
      role: role as PairClass["role"],
      share: Number(share),
      levels: [],
      byChance: [],
    });
    one.byChance[names.indexOf(variable)] = byChance === "1";
    (one.levels[names.indexOf(variable)] ??= []).push(Number(probability));
  }
  return { classes, single: singleOf(cardinality) };
}

export async function loadUnkept(project: Project): Promise<Unkept> {
  const rows = rowsOf(await loadTable(project, "graded_unlikely"));
  return new Map(rows.map(([weight, pairs]) => [Number(weight), Number(pairs)]));
}
