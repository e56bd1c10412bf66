// Values that are likely to be misread.

import { type Dataset, DEFAULT_MISSING } from "../../engine/columns/dataset.ts";
import { valuesOf } from "../../engine/columns/dictionary.ts";
import { markersThatAreValues } from "../../engine/pairing/markers.ts";
import { hasLostDigits } from "../../engine/prepare/cells.ts";
import { counted } from "../../engine/words.ts";

/** A sentence for each column with codes that a spreadsheet has rounded. */
export function roundingWarnings({ columns }: Dataset): string[] {
  return columns.flatMap(({ name, codes, dictionary }) => {
    const bytes = Buffer.from(dictionary.bytes.buffer, dictionary.bytes.byteOffset, dictionary.bytes.length);
    if (!bytes.includes("+") || !(bytes.includes("E+") || bytes.includes("e+"))) return [];
    const lost = valuesOf(dictionary).map(hasLostDigits);
    const count = codes.reduce((sum, code) => sum + Number(lost[code]), 0);
    return count === 0
      ? []
      : `${name} has ${counted(count, "value")} like 1.23E+11, whose last digits a spreadsheet has dropped. Automatic linkage ` +
          "treats them as missing; to other models they are values. Export the column again, as text.";
  });
}

/** A sentence for each column in which a default marker seems to be a value. */
export function markerWarnings(dataset: Dataset): string[] {
  return [...markersThatAreValues(dataset, DEFAULT_MISSING)].map(
    ([column, markers]) =>
      `${markers.join(" and ")} in ${column} looks like a real value. Automatic linkage and Schema Reconciliation take it for one; ` +
      "otherwise it counts as missing, unless you set the missing values (Missing in a parameter file).",
  );
}
