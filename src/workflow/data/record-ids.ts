import { choose, chooseName } from "../../engine/choose.ts";
import { cellOf, type Dataset } from "../../engine/columns/dataset.ts";
import { findCode } from "../../engine/columns/dictionary.ts";
import { FILE_LETTERS } from "../../engine/columns/stack.ts";
import { at, InputError } from "../../engine/errors.ts";
import { counted, quoted } from "../../engine/words.ts";
import { linesOf } from "../../io/read/files.ts";
import type { ReadOptions } from "../../io/read/table.ts";

/** Refuses a column of ids with an empty or a repeated one. Gives its name as the file spells it. */
export async function checkIds(
  { file, ...options }: ReadOptions & { file: string },
  dataset: Dataset,
  given: string,
): Promise<string> {
  const column = at(file, () => choose("id column", given, dataset.columns));
  const { name, codes, dictionary } = column;
  const empty = findCode(dictionary, "");
  const seen = new Uint8Array(dictionary.size);
  const row = codes.findIndex((code) => code === empty || seen[code]++ > 0);
  if (row < 0) return name;
  const [line, first] = await linesOf(file, options, [row, codes.indexOf(codes[row])]);
  const fault =
    codes[row] === empty
      ? `The id in ${name} is empty`
      : `The id ${quoted(cellOf(column, row))} in ${name} repeats that of line ${first}`;
  throw new InputError(
    `${file}, line ${line}: ${fault}. Give each record an id of its own, or choose another column.`,
  );
}

/** Reads `COL`, or `A_COL=B_COL` and so on, as the name of each file's column. */
export function parseIds(text: string, headers: readonly (readonly string[])[]): string[] {
  const names = headers.every((header) => header.includes(text)) ? [text] : text.split("=");
  if (names.length !== 1 && names.length !== headers.length)
    throw new InputError(
      `${quoted(text)} names ${names.length} id columns for ${counted(headers.length, "file")}. Give one name, or one for each file with = between.`,
    );
  return headers.map((header, i) =>
    chooseName(`id column of ${FILE_LETTERS[i]}`, (names[i] ?? text).trim(), header),
  );
}
