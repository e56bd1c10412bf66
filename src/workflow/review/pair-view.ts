import type { Origin, Side } from "../../engine/columns/association.ts";
import { cellOf } from "../../engine/columns/dataset.ts";
import type { Linkage } from "../../engine/columns/linkage.ts";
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

/** The compared variables, then the other common ones, then the columns that one file alone has. */
export function variableViews(linkage: Linkage, pair: Pair, { terms }: Explanation): VariableView[] {
  const common = linkage.associations.map(({ name }) => name);
  const shared = [...new Set([...terms.map(({ variable }) => variable), ...common])].map(
    (name): VariableView => {
      const value = (side: Side): string =>
        common.includes(name) ? cellOf(linkage.column(side, name), pair[side]) : "";
      const own = terms.filter(({ variable }) => variable === name);
      const judged = own.length > 0 && {
        level: own.map(({ level }) => level).join("; "),
        weight: own.reduce((sum, { weight }) => sum + weight, 0),
      };
      return {
        name,
        a: value("a"),
        b: value("b"),
        ...judged,
        ...(!common.includes(name) && { termOnly: true }),
      };
    },
  );
  const unpaired = (side: Side): VariableView[] =>
    linkage[side].columns
      .filter(({ name }) => !linkage.associations.some((association) => isShownIn(association[side], name)))
      .map((column) => ({ name: column.name, a: "", b: "", [side]: cellOf(column, pair[side]) }));
  return [...shared, ...unpaired("a"), ...unpaired("b")];
}
