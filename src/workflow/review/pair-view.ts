import type { Association, Origin, Side } from "../../engine/columns/association.ts";
import { cellOf, type Column } from "../../engine/columns/dataset.ts";
import type { Linkage } from "../../engine/columns/linkage.ts";
import { withNamesWhole } from "../../engine/columns/split-names.ts";
import type { Explanation } from "../../engine/model/decision-model.ts";
import type { Pair } from "./in-force.ts";

/** One variable of two records. Only those that the model compares have a level and a weight. */
export interface VariableView {
  name: string;
  a: string;
  b: string;
  level?: string;
  weight?: number;
  /** A term of the model that is no variable, and so has no values. */
  termOnly?: boolean;
}

/** Whether a variable shows all that the column holds. */
const isShownIn = (origin: Origin, column: string): boolean =>
  typeof origin === "string"
    ? origin === column
    : ["date", "text", "list"].includes(origin.as) && origin.columns.includes(column);

/** A variable or a column, as each file has it. */
type ShownColumn = { name: string } & Partial<Record<Side, Column>>;

/** What a person sees of two records: the common variables, then the columns that one file alone has. The truth is never among them. */
export function shownColumns(
  linkage: Linkage,
  truth?: string,
  variables: readonly Association[] = withNamesWhole(linkage.associations),
): ShownColumn[] {
  const unpaired = (side: Side): ShownColumn[] =>
    linkage[side].columns
      .filter(({ name }) => !variables.some((association) => isShownIn(association[side], name)))
      .map((column) => ({ name: column.name, [side]: column }));
  const common = variables.map(({ name }) => ({
    name,
    a: linkage.column("a", name),
    b: linkage.column("b", name),
  }));
  return [...common, ...unpaired("a"), ...unpaired("b")].filter(({ name }) => name !== truth);
}

/** The terms of the model with their values, and then the other columns. */
export function variableViews(
  columns: readonly ShownColumn[],
  pair: Pair,
  terms: Explanation["terms"],
): VariableView[] {
  const viewOf = ({ name, a, b }: ShownColumn): VariableView => ({
    name,
    a: a ? cellOf(a, pair.a) : "",
    b: b ? cellOf(b, pair.b) : "",
  });
  const names = [...new Set(terms.map(({ variable }) => variable))];
  const compared = names.map((name) => columns.find((column) => column.name === name));
  const judged = names.map((name, i): VariableView => {
    const own = terms.filter(({ variable }) => variable === name);
    return {
      ...(compared[i] ? viewOf(compared[i]) : { name, a: "", b: "", termOnly: true }),
      level: own.map(({ level }) => level).join("; "),
      weight: own.reduce((sum, { weight }) => sum + weight, 0),
    };
  });
  return [...judged, ...columns.filter((column) => !compared.includes(column)).map(viewOf)];
}
