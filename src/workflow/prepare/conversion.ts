import type { ZodType } from "zod";
import type { Side } from "../../engine/columns/association.ts";
import type { Column } from "../../engine/columns/dataset.ts";
import { valuesOf } from "../../engine/columns/dictionary.ts";
import { associate, Linkage } from "../../engine/columns/linkage.ts";
import { presentCodes } from "../../engine/prepare/convert.ts";
import { counted, formatCount } from "../../engine/words.ts";
import { columnNames, linkageOf, saveLinkage } from "../data/linkage.ts";
import { needsData } from "../project/needs.ts";
import type { Project, Step } from "../project/project.ts";
import { noteSource } from "../project/sources.ts";
import {
  checkNewName,
  chooseInput,
  describeSides,
  freeName,
  inputOf,
  missingAmong,
  sameName,
  sidesFor,
  type Target,
} from "./target.ts";

/** The parameters that conversions share. A name that is left out is made up from the first variable's. */
export interface ConversionParams {
  dataset?: Target;
  variable?: string;
  variables?: string[];
  name?: string;
  secondName?: string;
  file?: string;
}

export interface ConversionOutcome {
  side: Side;
  /** Records whose first new value differs from the first old one. */
  changed: number;
  /** Records that had a value, and have none in the first new variable. */
  emptied: number;
}

/** Makes the new columns, whose names don't matter, from all the rows of the old ones or from a sample. */
type Converter = (inputs: readonly Column[]) => Column[];

export interface Conversion<Params extends ConversionParams> {
  name: string;
  title: string;
  schema: ZodType<Params>;
  /** For each new variable, the suffix of its default name. */
  suffixes: [string] | [string, string];
  /** Sees the whole columns of one data set. It may read a file, and changes nothing. */
  converter(
    project: Project,
    params: Params,
    inputs: readonly Column[],
    side: Side,
  ): Converter | Promise<Converter>;
  /** What is done, in a few words. */
  action(params: Params): string;
}

export interface ConversionStep<Params extends ConversionParams> extends Step<Params, ConversionOutcome[]> {
  normalise(project: Project, params: Params): Promise<Params>;
  converter: Conversion<Params>["converter"];
}

export const inputNames = ({ variable, variables = [] }: ConversionParams): string[] =>
  variable === undefined ? variables : [variable];

export const newNames = ({ name, secondName }: ConversionParams): string[] =>
  [name, secondName].filter((given) => given !== undefined);

export const inputsOf = (linkage: Linkage, params: ConversionParams, side: Side): Column[] =>
  inputNames(params).map((name) => inputOf(linkage, params.dataset, side, name));

/** The step that adds a conversion's new variables to A, B or both. */
export function conversionStep<Params extends ConversionParams>({
  suffixes,
  action,
  ...conversion
}: Conversion<Params>): ConversionStep<Params> {
  return {
    ...conversion,
    stage: "prepare",
    adds: true,
    needs: needsData,
    async normalise(project, params) {
      const linkage = await linkageOf(project);
      const inputs = inputNames(params).map((given) => chooseInput(linkage, params.dataset, given));
      const taken = [
        ...project.variables,
        ...sidesFor(linkage, params.dataset).flatMap((side) => columnNames(linkage[side])),
      ];
      const [name, secondName] = suffixes.map((suffix, i) => {
        const given = [params.name, params.secondName][i];
        taken.push(checkNewName(given || freeName(inputs[0] + suffix, taken), taken));
        return taken[taken.length - 1];
      });
      return {
        ...params,
        ...(params.variables ? { variables: inputs } : { variable: inputs[0] }),
        ...(secondName ? { name, secondName } : { name }),
        ...(params.file && { file: project.relative(params.file) }),
      };
    },
    async run(project, params) {
      const linkage = await linkageOf(project);
      const sides = sidesFor(linkage, params.dataset);
      const names = newNames(params);
      const datasets = { a: linkage.a, b: linkage.b };
      const outcomes = [];
      for (const side of sides) {
        const inputs = inputsOf(linkage, params, side);
        const made = (await conversion.converter(project, params, inputs, side))(inputs);
        const columns = [
          ...linkage[side].columns,
          ...made.map((column, i) => ({ ...column, name: names[i] })),
        ];
        datasets[side] = { keys: linkage[side].keys, columns };
        outcomes.push({ side, ...countChanges(inputs[0], made[0], missingAmong(project, side, inputs)) });
      }
      if (params.file) noteSource(project, params.file);
      const { a, b } = linkage.deduplicate ? { a: datasets.a, b: datasets.a } : datasets;
      const isNew = (column: string): boolean => names.some((name) => sameName(name, column));
      const common = associate(columnNames(a).filter(isNew), columnNames(b).filter(isNew));
      await saveLinkage(
        project,
        new Linkage(a, b, [...linkage.associations, ...common], linkage.missing),
        sides,
      );
      for (const { side, emptied } of outcomes.filter((outcome) => outcome.emptied > 0)) {
        project.notice(
          `${side.toUpperCase()}: ${counted(emptied, "value")} of ${inputNames(params)[0]} became missing in ${names[0]}.`,
        );
      }
      return outcomes;
    },
    describe(params, outcomes) {
      const counts = (key: "changed" | "emptied"): string =>
        outcomes.map((outcome) => formatCount(outcome[key])).join(" and ");
      return [
        `${newNames(params).join(" and ")} from ${inputNames(params).join(", ")} in ${describeSides(outcomes.map(({ side }) => side))}: ${action(params)}`,
        `Values changed: ${counts("changed")}; made missing: ${counts("emptied")}`,
      ];
    },
  };
}

function countChanges(
  before: Column,
  after: Column,
  missing: readonly string[],
): Omit<ConversionOutcome, "side"> {
  const [old, made] = [before, after].map((column) => ({
    codes: presentCodes(column, missing),
    values: valuesOf(column.dictionary),
  }));
  let [changed, emptied] = [0, 0];
  old.codes.forEach((code, row) => {
    if (code < 0) return;
    if (made.codes[row] < 0) emptied++;
    else if (made.values[made.codes[row]] !== old.values[code]) changed++;
  });
  return { changed, emptied };
}
