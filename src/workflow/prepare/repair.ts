import * as z from "zod";
import { at } from "../../engine/errors.ts";
import { convertPresent } from "../../engine/prepare/convert.ts";
import { repairer } from "../../engine/prepare/repair.ts";
import { conversionStep } from "./conversion.ts";
import { readValuePairs } from "./lists.ts";
import { datasetSchema, missingAmong } from "./target.ts";

/** The file has a header, and then an inaccurate value and its correction on each row. */
const schema = z.strictObject({
  dataset: datasetSchema,
  variable: z.string(),
  name: z.string().optional(),
  file: z.string().min(1),
  separator: z.string().optional(),
});
type RepairParams = z.infer<typeof schema>;

export const repair = conversionStep<RepairParams>({
  name: "repair",
  title: "Inaccuracy repair",
  schema,
  suffixes: ["_REPAIRED"],
  async converter(project, { file, separator }, inputs, side) {
    const path = project.absolute(file);
    const [, ...corrections] = await readValuePairs(path, separator);
    const convert = at(path, () => repairer(corrections));
    return ([column]) => [convertPresent(column, missingAmong(project, side, inputs), convert)];
  },
  action: ({ file }) => `corrections of ${file.split("/").at(-1)}`,
});
