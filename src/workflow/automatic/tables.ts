import { type HeldTable, rowsOf, tableOf } from "../../engine/columns/table.ts";
import { InputError } from "../../engine/errors.ts";
import { GUARD, RARITIES } from "../../engine/graded/constants.ts";
import { CELLS, type Dependence, GRADES } from "../../engine/graded/fit/dependence.ts";
import { BANDS } from "../../engine/graded/fit/guard.ts";
import type { Overlap } from "../../engine/graded/fit/overlaps.ts";
import { levelWeights } from "../../engine/graded/graded-model.ts";
import { LEVEL_NAMES, LEVELS, RARITY_NAMES } from "../../engine/graded/levels/levels.ts";
import type { Parameters, VariableModel } from "../../engine/graded/parameters.ts";
import type { Unkept } from "../../engine/graded/scoring.ts";
import { quoted } from "../../engine/words.ts";
import { describePlaceholder, type NamedPlaceholder } from "../data/placeholders.ts";
import type { Project } from "../project/project.ts";
import { loadTable } from "../project/storage.ts";
import { type GradedParams, singleOf } from "./params.ts";

// The graded model as tables of the project. Variables, levels and measures are stored by name, so that the order of
// the rows means nothing. `graded_weights` and `graded_placeholders` are for reading.

const CELL_NAMES = GRADES.flatMap((first) => GRADES.map((second) => `${first} + ${second}`));
/** An overlap is a dependence within records, and its weight is for each bit that the variables have in common. */
const WITHIN_RECORDS = "records";
const OVERLAP_LEVELS = ["alike", "alike or equal"];

export function gradedTables(
  parameters: Parameters,
  unkept: Unkept,
  placeholders: readonly NamedPlaceholder[],
): Record<string, HeldTable> {
  const { share, variables, dependences, overlaps, errors } = parameters;
  const weights = levelWeights(parameters);
  const classes = [
    ...weights.map(({ variable, level, u }) => [1, "random", 1 - share, variable, 1, level, u]),
    ...weights.map(({ variable, level, m }) => [2, "match", share, variable, 0, level, m]),
  ];
  const cutoffs = variables.flatMap(({ name, cutoffs }) =>
    Object.entries(cutoffs).flatMap(([measure, limits]) =>
      limits.flatMap((limit, k) => (limit > 0 ? [[name, measure, RARITY_NAMES[k], limit]] : [])),
    ),
  );
  const ceilings = variables.flatMap(({ name, ceilings = [] }) =>
    ceilings.flatMap((ceiling, band) =>
      ceiling === Infinity
        ? []
        : [[name, Math.floor(band / GUARD.bands), (band % GUARD.bands) * GUARD.bandBits, ceiling]],
    ),
  );
  const cells = dependences.flatMap(({ among, first, second, weights }) =>
    weights.flatMap((weight, cell) =>
      weight ? [[among, variables[first].name, variables[second].name, CELL_NAMES[cell], weight]] : [],
    ),
  );
  const sources = overlaps.flatMap(({ whole, parts, alsoEqual, share }) =>
    parts.map((part) => [
      WITHIN_RECORDS,
      variables[whole].name,
      variables[part].name,
      OVERLAP_LEVELS[Number(alsoEqual)],
      -share,
    ]),
  );
  return {
    graded_classes: tableOf(
      ["class", "role", "share", "variable", "by_chance", "level", "probability"],
      classes,
    ),
    graded_weights: tableOf(
      ["variable", "level", "m", "u", "weight"],
      weights.map(({ variable, level, m, u, weight }) => [variable, level, m, u, Number(weight.toFixed(2))]),
    ),
    graded_levels: tableOf(["variable", "measure", "rarity", "below"], cutoffs),
    graded_guard: tableOf(["variable", "personal_agrees", "from_weight", "ceiling"], ceilings),
    graded_dependence: tableOf(["among", "variable", "other", "levels", "weight"], [...cells, ...sources]),
    graded_errors: tableOf(["unequal", "weight"], [...errors.entries()]),
    graded_placeholders: tableOf(
      ["variable", "value", "records"],
      placeholders.map(({ variable, value, records }) => [variable, value, records]),
    ),
    graded_unlikely: tableOf(
      ["weight", "pairs"],
      [...unkept].sort(([x], [y]) => x - y),
    ),
  };
}

/** Gives the rows of one of the model's tables. */
export type TableReader = (table: string) => Promise<string[][]>;

export const storedTables =
  (project: Project): TableReader =>
  async (table) =>
    rowsOf(await loadTable(project, table));

function placeOf(name: string, names: readonly string[]): number {
  if (names.includes(name)) return names.indexOf(name);
  throw new InputError(
    `The tables of the graded model name ${quoted(name)}, which it does not have. Rebuild them with relais run.`,
  );
}

/** `names` are those of the model's features. */
export async function loadParameters(
  rowsIn: TableReader,
  names: readonly string[],
  { cardinality, kept }: GradedParams,
): Promise<Parameters> {
  const zeros = (length: number): number[] => new Array<number>(length).fill(0);
  const variables = names.map((name): VariableModel => ({
    name,
    cutoffs: {},
    m: zeros(LEVELS),
    u: zeros(LEVELS),
  }));
  const modelOf = (name: string): VariableModel => variables[placeOf(name, names)];
  let share = 0;
  for (const [, role, ofClass, variable, , level, probability] of await rowsIn("graded_classes")) {
    modelOf(variable)[role === "match" ? "m" : "u"][placeOf(level, LEVEL_NAMES)] = Number(probability);
    if (role === "match") share = Number(ofClass);
  }
  for (const [variable, measure, rarity, below] of await rowsIn("graded_levels"))
    (modelOf(variable).cutoffs[measure] ??= zeros(RARITIES.length))[placeOf(rarity, RARITY_NAMES)] =
      Number(below);
  for (const [variable, personal, from, ceiling] of await rowsIn("graded_guard")) {
    const ceilings = (modelOf(variable).ceilings ??= zeros(BANDS).fill(Infinity));
    ceilings[Number(personal) * GUARD.bands + Number(from) / GUARD.bandBits] = Number(ceiling);
  }
  const edges = await rowsIn("graded_dependence");
  const overlaps = new Map<string, Overlap>();
  for (const [, variable, other, levels, weight] of edges.filter(([among]) => among === WITHIN_RECORDS)) {
    overlaps.set(variable, {
      whole: placeOf(variable, names),
      parts: [...(overlaps.get(variable)?.parts ?? []), placeOf(other, names)],
      alsoEqual: placeOf(levels, OVERLAP_LEVELS) > 0,
      share: -Number(weight),
    });
  }
  const dependences = edges
    .filter(([among]) => among !== WITHIN_RECORDS)
    .map(([among, variable, other, cell, weight]): Dependence => ({
      among: among === "matches" ? among : "non-matches",
      first: placeOf(variable, names),
      second: placeOf(other, names),
      weights: zeros(CELLS).with(placeOf(cell, CELL_NAMES), Number(weight)),
    }));
  const errors = zeros(names.length + 1);
  for (const [unequal, weight] of await rowsIn("graded_errors")) errors[Number(unequal)] = Number(weight);
  return {
    share,
    cardinality: singleOf(cardinality),
    variables,
    dependences,
    overlaps: [...overlaps.values()],
    errors,
    priors: kept?.priors,
  };
}

export async function loadUnkept(rowsIn: TableReader): Promise<Unkept> {
  return new Map((await rowsIn("graded_unlikely")).map(([weight, pairs]) => [Number(weight), Number(pairs)]));
}

export async function placeholderLines(project: Project): Promise<string[]> {
  const rows = await storedTables(project)("graded_placeholders");
  return rows.map(([variable, value, records]) =>
    describePlaceholder({ variable, value, records: Number(records) }),
  );
}
