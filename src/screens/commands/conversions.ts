import type { ConversionParams, ConversionStep } from "../../workflow/prepare/conversion.ts";
import { mergeFields } from "../../workflow/prepare/merge-fields.ts";
import { parseField } from "../../workflow/prepare/parse-field.ts";
import type { ConversionPreview } from "../../workflow/prepare/preview.ts";
import { repair } from "../../workflow/prepare/repair.ts";
import { standardize } from "../../workflow/prepare/standardize.ts";
import type { Recipe } from "../../workflow/project/recipe.ts";
import type { Command } from "../command.ts";
import { choice, multiChoice, toggle } from "../form/choice-fields.ts";
import type { Field, Fields, ValuesOf } from "../form/field.ts";
import { kindOf } from "../form/paths.ts";
import type { Drawing } from "../form/preview.ts";
import { stepForm } from "../form/step-form.ts";
import { number, path, text } from "../form/text-fields.ts";
import { columns } from "../frame/text.ts";
import { datasetField, targetOf, variablesOf } from "./target.ts";

interface Conversion<Params, F extends Fields> {
  title: string;
  about: string;
  fields(recipe: Recipe): F;
  params(values: ValuesOf<F>): Params;
  /** False while there is nothing to preview yet. */
  ready?(values: ValuesOf<F>): boolean;
}

/**
 * Draws sample values before and after a conversion. The data sets share the rows equally, so that a small
 * pane shows both.
 */
const beforeAndAfter =
  ({ before, after, rows }: ConversionPreview): Drawing =>
  ({ height }) => {
    const sides = [...new Set(rows.map(({ side }) => side))];
    const each = Math.max(1, Math.floor((height - 1) / sides.length));
    const shown = sides.flatMap((side) => rows.filter((row) => row.side === side).slice(0, each));
    return columns([
      ["", ...before, "", ...after],
      ...shown.map((row) => [row.side.toUpperCase(), ...row.before, "→", ...row.after]),
    ]);
  };

function conversion<Params extends ConversionParams, F extends Fields>(
  step: ConversionStep<Params>,
  { title, about, fields, params, ready }: Conversion<Params, F>,
): Command {
  type Values = ValuesOf<F> & { dataset: string };
  const whole = (values: Values): Params => ({ dataset: targetOf(values.dataset), ...params(values) });
  return {
    menu: "Preprocessing",
    group: "Conversion Functions",
    title,
    about,
    needs: step.needs,
    run: (ui) =>
      stepForm(ui, step, {
        title,
        fields: { dataset: datasetField(ui.recipe), ...fields(ui.recipe) } as Fields,
        params: (values) => whole(values as Values),
        async preview(values) {
          if (ready?.(values as Values) === false) return undefined;
          return beforeAndAfter(await ui.background.previewConversion(step.name, whole(values as Values)));
        },
      }),
  };
}

const variable = (recipe: Recipe): Field<string> => choice("Variable", variablesOf(recipe));
const newName = (label = "New variable"): Field<string> =>
  text(label, "", { placeholder: "as in the preview" });

export const CONVERSION_COMMANDS = [
  conversion(standardize, {
    title: "Field Standardization",
    about: "A cleaned copy of a variable: case, spaces, accents, characters, dates",
    fields: (recipe) => ({
      variable: variable(recipe),
      letterCase: choice("Case conversion", ["none", "upper", "lower"] as const),
      removeSpaces: toggle("Remove spaces"),
      removeSpecial: toggle("Remove special chars", false, { hint: "All but letters, digits and spaces." }),
      removeCharacters: text("Remove these chars", "", { placeholder: "none" }),
      foldAccents: toggle("Remove accents"),
      dateTo: text("Write dates as", "", { placeholder: "not a date", hint: "Such as YYYY-MM-DD." }),
      dateFrom: text("  They now are", "", {
        placeholder: "detect",
        hint: "Such as DD/MM/YYYY.",
        when: ({ dateTo }) => dateTo !== "",
      }),
      name: newName(),
    }),
    params: ({ variable, letterCase, dateTo, dateFrom, ...rest }) => ({
      variable,
      name: rest.name,
      letterCase: letterCase === "none" ? undefined : letterCase,
      removeSpaces: rest.removeSpaces || undefined,
      removeSpecial: rest.removeSpecial || undefined,
      removeCharacters: rest.removeCharacters || undefined,
      foldAccents: rest.foldAccents || undefined,
      ...(dateTo && { dateTo, dateFrom: dateFrom || undefined }),
    }),
  }),
  conversion(mergeFields, {
    title: "Fields Merge",
    about: "A new variable that joins several",
    fields: (recipe) => ({
      variables: multiChoice("Variables", variablesOf(recipe), [], {
        hint: "They are joined in the order in which you mark them.",
      }),
      filler: text("Filler", "", { placeholder: "none", hint: "What goes between them. A space counts." }),
      skipMissing: toggle("Skip missing parts", false, {
        hint: "Otherwise one missing part makes the whole missing.",
      }),
      name: newName(),
    }),
    params: ({ variables, filler, skipMissing, name }) => ({ variables, name, filler, skipMissing }),
    ready: ({ variables }) => variables.length > 0,
  }),
  conversion(parseField, {
    title: "Field Parse",
    about: "Two new variables from the parts of one",
    fields: (recipe) => ({
      variable: variable(recipe),
      by: choice("Cut by", ["separator", "number of chars"] as const),
      separator: text("  Separator", "space", {
        hint: 'Any text, or "space" or "tab".',
        when: ({ by }) => by === "separator",
      }),
      characters: number("  Number of chars", 3, {
        least: 1,
        whole: true,
        when: ({ by }) => by !== "separator",
      }),
      from: choice("Counting from the", ["start", "end"] as const),
      name: newName("First new variable"),
      secondName: newName("Second new variable"),
    }),
    params: ({ variable, by, separator, characters, from, name, secondName }) => ({
      ...{ variable, name, secondName, from },
      ...(by === "separator" ? { separator } : { characters }),
    }),
    ready: ({ by, separator, characters }) => Boolean(by === "separator" ? separator : characters),
  }),
  conversion(repair, {
    title: "Inaccuracy Repair",
    about: "A copy of a variable with the corrections of a file",
    fields: (recipe) => ({
      variable: variable(recipe),
      file: path("Conversion file", "", {
        hint: "A header, and then a wrong value and its correction on each row.",
      }),
      separator: text("Its separator", "", { placeholder: "detect" }),
      name: newName(),
    }),
    params: ({ variable, file, separator, name }) => ({
      variable,
      name,
      file,
      separator: separator || undefined,
    }),
    ready: ({ file }) => kindOf(file) === "file",
  }),
];
