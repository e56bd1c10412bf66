import * as z from "zod";
import type { Side } from "../../engine/columns/association.ts";
import { tableOf } from "../../engine/columns/table.ts";
import { formatChecker, inaccurateValues } from "../../engine/prepare/check.ts";
import { byCodePoint, counted } from "../../engine/words.ts";
import { linkageOf } from "../data/linkage.ts";
import { needsData } from "../project/needs.ts";
import type { Step } from "../project/project.ts";
import { saveTables } from "../project/storage.ts";
import { chooseInput, datasetSchema, inputOf, missingAmong, sidesFor } from "./target.ts";

const schema = z.strictObject({
  dataset: datasetSchema,
  variable: z.string(),
  dateFormat: z.string().min(1).optional(),
  length: z.int().min(1).optional(),
  pattern: z.string().min(1).optional(),
});
type CheckParams = z.infer<typeof schema>;

/** The guide's inaccurate value list, from the latest check. `saveTableAs` writes it to a file of the user's. */
export const INACCURATE_VALUES = "inaccurate_values";

export const checkFormat: Step<CheckParams, { side: Side; values: number; records: number }[]> = {
  name: "check-format",
  title: "Check format",
  stage: "profile",
  adds: true,
  schema,
  needs: needsData,
  normalise: async (project, params) => ({
    ...params,
    variable: chooseInput(await linkageOf(project), params.dataset, params.variable),
  }),
  async run(project, { dataset, variable, ...rule }) {
    const linkage = await linkageOf(project);
    const accepts = await formatChecker(rule);
    const found = sidesFor(linkage, dataset).map((side) => ({
      side,
      values: inaccurateValues(
        inputOf(linkage, dataset, side, variable),
        missingAmong(project, side, [inputOf(linkage, dataset, side, variable)]),
        accepts,
      ),
    }));
    const list = [...new Set(found.flatMap(({ values }) => values.map(({ value }) => value)))].sort(
      byCodePoint,
    );
    await saveTables(project, {
      [INACCURATE_VALUES]: tableOf(
        [variable],
        list.map((value) => [value]),
      ),
    });
    return found.map(({ side, values }) => ({
      side,
      values: values.length,
      records: values.reduce((sum, { count }) => sum + count, 0),
    }));
  },
  describe({ variable, dateFormat, length, pattern }, outcomes) {
    const rule = [
      dateFormat && `date ${dateFormat}`,
      length && `length ${length}`,
      pattern && `pattern ${pattern}`,
    ];
    return [
      `${variable}: ${rule.filter(Boolean).join(", ")}`,
      ...outcomes.map(
        ({ side, values, records }) =>
          `${side.toUpperCase()}: ${counted(values, "inaccurate value")} in ${counted(records, "record")}`,
      ),
    ];
  },
};
