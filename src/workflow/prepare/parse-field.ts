import * as z from "zod";
import { InputError } from "../../engine/errors.ts";
import { convertPresent } from "../../engine/prepare/convert.ts";
import { splitValue } from "../../engine/prepare/parse.ts";
import { counted, quoted } from "../../engine/words.ts";
import { conversionStep } from "./conversion.ts";
import { datasetSchema, missingAmong } from "./target.ts";

/** Cuts after `characters`, or at the nearest `separator`, counting from the start unless `from` says otherwise. */
const schema = z.strictObject({
  dataset: datasetSchema,
  variable: z.string(),
  name: z.string().optional(),
  secondName: z.string().optional(),
  characters: z.int().min(1).optional(),
  separator: z.string().optional(),
  from: z.enum(["start", "end"]).optional(),
});
type ParseParams = z.infer<typeof schema>;

const NAMED = new Map([
  ["space", " "],
  ["tab", "\t"],
]);

export const parseField = conversionStep<ParseParams>({
  name: "parse-field",
  title: "Field parse",
  schema,
  suffixes: ["_1", "_2"],
  converter(project, { characters, separator = "", from = "start" }, inputs, side) {
    if (!characters === !separator)
      throw new InputError("Give either a number of characters or a separator.");
    const at = characters ?? NAMED.get(separator) ?? separator.normalize("NFC");
    return ([column]) =>
      [0, 1].map((part) =>
        convertPresent(
          column,
          missingAmong(project, side, inputs),
          (value) => splitValue(value, { at, from })[part],
        ),
      );
  },
  action: ({ characters, separator = "", from = "start" }) =>
    characters
      ? `cut ${counted(characters, "character")} from the ${from}`
      : `cut at the ${from === "start" ? "first" : "last"} ${quoted(separator)}`,
});
