import { DEFAULT_MISSING } from "../../engine/columns/dataset.ts";
import { listOf } from "../../workflow/batch/parameters.ts";
import type { FieldOptions } from "../form/field.ts";
import { text } from "../form/text-fields.ts";

export const missingField = (
  label: string,
  markers = DEFAULT_MISSING,
  when?: FieldOptions["when"],
): ReturnType<typeof text> =>
  text(label, markers.join(","), {
    when,
    placeholder: "only empty",
    hint: "What stands for no value, between commas.",
  });

/** The typed missing-value markers as a step parameter: undefined if they are the default ones. */
export const missingOf = (typed: string): string[] | undefined =>
  typed === DEFAULT_MISSING.join(",") ? undefined : listOf(typed).filter(Boolean);
