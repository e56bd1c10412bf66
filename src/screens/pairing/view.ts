import { type Association, labelOf, type Origin, type Side } from "../../engine/columns/association.ts";
import { sidesOf } from "../../workflow/data/linkage.ts";
import {
  describeMarkers,
  describeVariable,
  pairColumns,
  unpairedOf,
} from "../../workflow/prepare/pair-columns.ts";
import type { VariablePreview } from "../../workflow/prepare/pairing-preview.ts";
import { Recipe } from "../../workflow/project/recipe.ts";
import { columnsOf } from "../commands/target.ts";
import { dropWarning } from "../form/step-form.ts";
import { filled, fit, type Line, paragraph, styled, widest } from "../frame/text.ts";
import type { Size } from "../screen.ts";
import { Cursor } from "../widgets/cursor.ts";

/** What the screen holds: the variables so far, each with its example. */
export interface Draft {
  variables: Association[];
  previews: VariablePreview[];
}

export const NOT_COMPARED = "not used";
const KIND_WIDTH = 12;
const DETAIL_LINES = 2;

export const kindShown = ({ kind, leftOut }: Association, preview: VariablePreview): string =>
  leftOut === undefined ? (kind ?? preview.kind) : NOT_COMPARED;

/** A star marks a converted column. */
const marked = (origin: Origin): string => (typeof origin === "string" ? origin : `*${labelOf(origin)}`);

function tableOf({ variables, previews }: Draft, sides: readonly Side[], width: number): string[] {
  const room = Math.floor((width - 2 - KIND_WIDTH) / sides.length) - 3;
  const labels = sides.map((side) => {
    const examples = Math.min(
      Math.floor(room / 3),
      widest(["Example", ...previews.map((preview) => preview[side])]),
    );
    return Math.min(
      room - examples,
      widest(["Column of A", ...variables.map((variable) => marked(variable[side]))]),
    );
  });
  const line = (cells: string[][], kind: string): string =>
    cells.map(([label, value], i) => `${fit(label, labels[i])} ${fit(value, room - labels[i])}  `).join("") +
    kind;
  return [
    line(
      sides.map((side) => [`Column of ${side.toUpperCase()}`, "Example"]),
      "Kind",
    ),
    ...variables.map((variable, i) =>
      line(
        sides.map((side) => [marked(variable[side]), previews[i][side]]),
        kindShown(variable, previews[i]) + (previews[i].useless && !variable.leftOut ? " !" : ""),
      ),
    ),
  ];
}

function detailOf({ variables, previews }: Draft, index: number, deduplicate: boolean): string {
  const variable = variables.at(index);
  if (!variable) return "No columns are paired. Press a to pair some.";
  const reason = variable.leftOut ?? previews[index].useless;
  const leftOut = reason === undefined ? [] : [`Automatic linkage leaves it out: ${reason}`];
  return [describeVariable(variable, deduplicate), ...describeMarkers(variable, deduplicate), ...leftOut]
    .map((sentence) => `${sentence}.`)
    .join(" ");
}

export function pairingView(recipe: Recipe, draft: Draft, cursor: Cursor, { width, height }: Size): Line[] {
  const sides = sidesOf(recipe.deduplicate);
  const [heading, ...rows] = tableOf(draft, sides, width);
  const warning = dropWarning(recipe, pairColumns);
  const below = [
    ...filled(paragraph(detailOf(draft, cursor.index, recipe.deduplicate), width), DETAIL_LINES),
    ...sides.flatMap((side): Line[] => {
      const names = unpairedOf(columnsOf(recipe, side), draft.variables, side);
      return names.length > 0
        ? [[styled("warning", `Left out of ${side.toUpperCase()}: `), names.join(", ")]]
        : [];
    }),
    ...(warning ? paragraph(warning, width, "warning") : []),
  ];
  const legend = [
    draft.variables.some(({ a, b }) => typeof a !== "string" || typeof b !== "string") && "* converted",
    draft.previews.some(({ useless }) => useless) && "! of no use in automatic linkage",
  ];
  const lines = rows.map((row, i): Line =>
    i === cursor.index ? [styled("inverse", `› ${row}`)] : `  ${row}`,
  );
  return [
    [styled("bold", `  ${heading}`)],
    ...cursor.window(lines, height - below.length - 2),
    [styled("dim", [cursor.more(lines.length), ...legend].filter(Boolean).join("   "))],
    ...below,
  ];
}
