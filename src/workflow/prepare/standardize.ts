import * as z from "zod";
import type { Side } from "../../engine/columns/association.ts";
import type { Column } from "../../engine/columns/dataset.ts";
import { valuesOf } from "../../engine/columns/dictionary.ts";
import { InputError } from "../../engine/errors.ts";
import { convertPresent, presentCodes } from "../../engine/prepare/convert.ts";
import { checkDateFormat, detectDateFormats } from "../../engine/prepare/dates.ts";
import { standardizer } from "../../engine/prepare/standardize.ts";
import { quoted } from "../../engine/words.ts";
import { conversionStep } from "./conversion.ts";
import { datasetSchema, missingAmong } from "./target.ts";

/** Either date format asks for date conversion: `dateFrom` is otherwise detected in each data set, `dateTo` is ISO. */
const schema = z.strictObject({
  dataset: datasetSchema,
  variable: z.string(),
  name: z.string().optional(),
  dateFrom: z.string().optional(),
  dateTo: z.string().optional(),
  removeCharacters: z.string().optional(),
  foldAccents: z.boolean().optional(),
  removeSpecial: z.boolean().optional(),
  removeSpaces: z.boolean().optional(),
  letterCase: z.enum(["upper", "lower"]).optional(),
});
type StandardizeParams = z.infer<typeof schema>;

const ISO = "YYYY-MM-DD";

function tasksOf(params: StandardizeParams): string[] {
  const { dateFrom, dateTo, removeCharacters, letterCase } = params;
  return [
    (dateFrom || dateTo) && `dates${dateFrom ? ` from ${dateFrom}` : ""} to ${dateTo || ISO}`,
    removeCharacters && `remove ${quoted(removeCharacters)}`,
    params.foldAccents && "fold accents",
    params.removeSpecial && "remove special characters",
    params.removeSpaces && "remove spaces",
    letterCase && `${letterCase} case`,
  ].flatMap((task) => task || []);
}

/** Counts records rather than distinct values: among distinct values, mistyped dates can outnumber the right ones. */
function detectFormat(column: Column, side: Side, missing: readonly string[]): string {
  const { name, dictionary } = column;
  const texts = valuesOf(dictionary);
  const values = Array.from(
    presentCodes(column, missing).filter((code) => code >= 0),
    (code) => texts[code],
  );
  const formats = values.length > 0 ? detectDateFormats(values) : [ISO];
  if (formats.length === 1) return formats[0];
  const doubt = formats.length > 1 ? `could be ${formats.join(" or ")}` : "are in no common date format";
  throw new InputError(
    `The values of ${name} in ${side.toUpperCase()} ${doubt}. Give the format that they have.`,
  );
}

export const standardize = conversionStep<StandardizeParams>({
  name: "standardize",
  title: "Field standardization",
  schema,
  suffixes: ["_STD"],
  converter(project, params, [whole], side) {
    const missing = missingAmong(project, side, [whole]);
    if (tasksOf(params).length === 0) throw new InputError("Choose at least one standardization task.");
    const { dateFrom, dateTo } = params;
    const date =
      dateFrom || dateTo
        ? { from: dateFrom || detectFormat(whole, side, missing), to: dateTo || ISO }
        : undefined;
    Object.values(date ?? {}).forEach(checkDateFormat);
    return ([column]) => [convertPresent(column, missing, standardizer({ ...params, date }))];
  },
  action: (params) => tasksOf(params).join(", "),
});
