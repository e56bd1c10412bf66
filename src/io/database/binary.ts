import { cleanValue, convertColumn, type Dataset } from "../../engine/columns/dataset.ts";
import { valueOf } from "../../engine/columns/dictionary.ts";
import { printable, quoted } from "../../engine/words.ts";
import { bytesText } from "../read/values.ts";
import type { Table } from "./driver.ts";

/**
 * Bytes travel as hexadecimal until the whole column is known. The leading "x" keeps the digits from being
 * taken for record numbers.
 */
export const encodeBytes = (bytes: Uint8Array): string =>
  bytes.length === 0 ? "" : `x${Buffer.from(bytes).toString("hex")}`;

const hexOf = (encoded: string): string => encoded.slice(1);
const textOf = (encoded: string): string => bytesText(Buffer.from(hexOf(encoded), "hex"));
const isText = (encoded: string): boolean => encoded === "" || textOf(encoded) !== hexOf(encoded);

/**
 * A binary column becomes text if every value is text, and hexadecimal otherwise. Choosing for each value
 * would make the text "00ff" agree with the bytes 00 ff. Says in `notes` which columns are hexadecimal.
 */
export function decodeBinaryColumns({ keys, columns }: Dataset, table: Table, notes: string[]): Dataset {
  // The table's first column may have become the record numbers.
  const declared = table.columns.slice(-columns.length);
  return {
    keys,
    columns: columns.map((column, index) => {
      if (!declared[index].binary) return column;
      const { name, dictionary } = column;
      for (let code = 0; code < dictionary.size; code++) {
        if (isText(valueOf(dictionary, code))) continue;
        notes.push(
          `Column ${quoted(printable(name))} holds bytes that are not text, so all of it is hexadecimal.`,
        );
        return convertColumn(column, name, hexOf);
      }
      return convertColumn(column, name, (encoded) => cleanValue(textOf(encoded)));
    }),
  };
}
