// Schema Reconciliation in one step: all the common variables, with the conversions that they need.

import * as z from "zod";
import { chooseName } from "../../engine/choose.ts";
import {
  type Association,
  columnsIn,
  describeDerivation,
  isPart,
  labelOf,
  type Origin,
  type Side,
} from "../../engine/columns/association.ts";
import type { Dataset } from "../../engine/columns/dataset.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import { WAS_SPLIT, wholeOf } from "../../engine/columns/split-names.ts";
import { at, InputError } from "../../engine/errors.ts";
import { findKind } from "../../engine/graded/columns/kinds.ts";
import { quoted } from "../../engine/words.ts";
import { associationSchema } from "../../store/variables.ts";
import { columnNames, linkageOf, sidesOf } from "../data/linkage.ts";
import { needsData } from "../project/needs.ts";
import type { Step } from "../project/project.ts";
import { reconciling, setVariables } from "./reconcile.ts";
import { checkNewName } from "./target.ts";

const schema = z.strictObject({ variables: z.array(associationSchema) });

/** The columns of each file that are in no variable. */
type Unpaired = Partial<Record<Side, string[]>>;

export const unpairedOf = (
  columns: readonly string[],
  variables: readonly Association[],
  side: Side,
): string[] =>
  columns.filter((name) => !variables.some((variable) => columnsIn(variable[side]).includes(name)));

export const unpairedIn = (linkage: Linkage, variables: readonly Association[]): Unpaired =>
  Object.fromEntries(
    sidesOf(linkage.deduplicate).map((side) => [
      side,
      unpairedOf(columnNames(linkage[side]), variables, side),
    ]),
  );

/** With the columns as the file spells them. */
function checkOrigin(origin: Origin, own: Dataset, other: Dataset): Origin {
  const columnOf =
    (dataset: Dataset) =>
    (name: string): string =>
      chooseName("column", name, columnNames(dataset));
  if (typeof origin === "string") return columnOf(own)(origin);
  const columns = origin.columns.map(columnOf(own));
  if ((origin.as === "age" || origin.as === "date") && columns.length !== 1 && columns.length !== 3)
    throw new InputError(
      "A date or an age is made from one column, or from the year, the month and the day.",
    );
  if (origin.as !== "part") return { ...origin, columns };
  const like = origin.like.map(columnOf(other));
  return { ...origin, columns, like, part: chooseName("part", origin.part, like) };
}

function checkVariable(
  linkage: Linkage,
  variable: Association,
  earlier: readonly Association[],
): Association {
  const { name, kind } = variable;
  const a = at(`${name} in A`, () => checkOrigin(variable.a, linkage.a, linkage.b));
  const b = at(`${name} in B`, () => checkOrigin(variable.b, linkage.b, linkage.a));
  if (linkage.deduplicate && JSON.stringify(a) !== JSON.stringify(b))
    throw new InputError(
      `${name}: A deduplication compares a column with itself. Give the same for a and b.`,
    );
  if (earlier.some((other) => other.name === name))
    throw new InputError(`Two variables are called ${quoted(name)}. Give one another name.`);
  // A column's own name stands as the file has it.
  if (![a, b].flatMap(columnsIn).includes(name)) checkNewName(name, []);
  return { ...variable, a, b, kind: kind && findKind(kind).name };
}

const describeOrigin = (origin: Origin): string =>
  typeof origin === "string" ? origin : `${labelOf(origin)} (${describeDerivation(origin)})`;

const isPlain = ({ name, a, b }: Association): boolean => a === name && b === name;

/** "A's columns = B's columns". The parts of one split column all have the same line. */
export function describeVariable({ name, a, b }: Association, deduplicate: boolean): string {
  if (isPart(a)) return `${describeOrigin(a)} = ${a.like.join(" + ")}`;
  if (isPart(b)) return `${b.like.join(" + ")} = ${describeOrigin(b)}`;
  const [inA, inB] = [describeOrigin(a), describeOrigin(b)];
  const named = name === labelOf(a) || name === labelOf(b) ? "" : `${name}: `;
  return named + (deduplicate ? inA : inA === inB ? `${inA}, in both files` : `${inA} = ${inB}`);
}

/** The parts of a name that both files have whole share one line. */
function describeAmong(
  variable: Association,
  used: readonly Association[],
  all: readonly Association[],
  deduplicate: boolean,
): string {
  const whole = wholeOf(variable, all);
  if (whole === variable) return describeVariable(variable, deduplicate);
  const parts = used.filter((other) => other !== whole && wholeOf(other, all) === whole);
  return describeVariable({ ...variable, name: parts.map(({ name }) => name).join(", ") }, deduplicate);
}

export function describeMarkers(
  { notMissing = {}, ...variable }: Association,
  deduplicate: boolean,
): string[] {
  return sidesOf(deduplicate).flatMap((side) =>
    (notMissing[side] ?? []).map(
      (marker) =>
        `${marker} is a value, not a missing one, in ${labelOf(variable[side])}${deduplicate ? "" : ` of ${side.toUpperCase()}`}`,
    ),
  );
}

export const pairColumns: Step<z.infer<typeof schema>, Unpaired> = {
  ...reconciling,
  name: "pair-columns",
  schema,
  needs: needsData,
  async normalise(project, { variables }) {
    const linkage = await linkageOf(project);
    return {
      variables: variables.map((variable, i) => checkVariable(linkage, variable, variables.slice(0, i))),
    };
  },
  async run(project, { variables }) {
    // It sets every variable, so one that came just before has no effect left.
    const { steps } = project.data;
    const last = steps.findLastIndex(({ step }) =>
      ["prepare", "profile"].includes(project.stepNamed(step).stage),
    );
    if (steps[last]?.step === pairColumns.name) steps.splice(last, 1);
    await setVariables(project, variables);
    return unpairedIn(await linkageOf(project), variables);
  },
  describe({ variables }, unpaired) {
    const deduplicate = unpaired.b === undefined;
    const used = variables.filter(({ leftOut }) => leftOut === undefined);
    const byName = used.filter(isPlain).map(({ name }) => name);
    const reasons = new Set(variables.flatMap(({ leftOut }) => leftOut ?? []));
    reasons.delete(WAS_SPLIT);
    return [
      ...(byName.length > 0 && !deduplicate ? [`Paired by name: ${byName.join(", ")}`] : []),
      ...new Set(
        used
          .filter((variable) => !isPlain(variable))
          .map((variable) => describeAmong(variable, used, variables, deduplicate)),
      ),
      ...variables.flatMap((variable) => describeMarkers(variable, deduplicate)),
      ...used.flatMap(({ name, kind }) => (kind ? `${name} is compared as ${kind}` : [])),
      ...[...reasons].map(
        (reason) =>
          `Not compared (${reason}): ${variables
            .filter(({ leftOut }) => leftOut === reason)
            .map(({ name }) => name)
            .join(", ")}`,
      ),
      ...Object.entries(unpaired).flatMap(([side, names]) =>
        names.length > 0
          ? `Left out${deduplicate ? "" : ` of ${side.toUpperCase()}, with no partner`}: ${names.join(", ")}`
          : [],
      ),
    ];
  },
};
