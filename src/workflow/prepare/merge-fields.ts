import * as z from "zod";
import { mergeColumns } from "../../engine/prepare/merge.ts";
import { quoted } from "../../engine/words.ts";
import { conversionStep } from "./conversion.ts";
import { datasetSchema, missingAmong } from "./target.ts";

const schema = z.strictObject({
  dataset: datasetSchema,
  variables: z.array(z.string()).min(1),
  name: z.string().optional(),
  filler: z.string().max(100).optional(),
  skipMissing: z.boolean().optional(),
});
type MergeParams = z.infer<typeof schema>;

export const mergeFields = conversionStep<MergeParams>({
  name: "merge-fields",
  title: "Fields merge",
  schema,
  suffixes: ["_MERGED"],
  converter:
    (project, { filler = "", skipMissing = false }, inputs, side) =>
    (columns) => [mergeColumns(columns, missingAmong(project, side, inputs), { filler, skipMissing })],
  action: ({ filler, skipMissing }) =>
    `joined${filler ? ` by ${quoted(filler)}` : ""}${skipMissing ? ", skipping missing parts" : ""}`,
});
