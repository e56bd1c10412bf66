import { createWriteStream, mkdirSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { choose } from "../../src/engine/choose.ts";
import { InputError } from "../../src/engine/errors.ts";
import type { GeneratedFile, Options, Shape } from "./shape.ts";
import { books } from "./shapes/books.ts";
import { census } from "./shapes/census.ts";
import { customers } from "./shapes/customers.ts";
import { duplicates } from "./shapes/duplicates.ts";
import { firms } from "./shapes/firms.ts";
import { households } from "./shapes/households.ts";
import { list } from "./shapes/list.ts";
import { payments } from "./shapes/payments.ts";
import { register } from "./shapes/register.ts";
import { weak } from "./shapes/weak.ts";

export const SHAPES: readonly Shape[] = [
  census,
  register,
  households,
  duplicates,
  weak,
  firms,
  payments,
  list,
  books,
  customers,
];

const MOST_RECORDS = 50_000_000;

/** The files of a shape. The same options give the same records on any machine. */
export function generate(name: string, options: Pick<Options, "size"> & Partial<Options>): GeneratedFile[] {
  const shape = choose("shape", name, SHAPES);
  const { size, seed = 1, overlap = shape.overlap } = options;
  if (!Number.isInteger(size) || size < 1 || size > MOST_RECORDS) {
    throw new InputError(`The number of records must be a whole number from 1 to ${MOST_RECORDS}.`);
  }
  if (!Number.isInteger(seed)) throw new InputError("The seed must be a whole number.");
  if (!(overlap >= 0 && overlap <= 1)) throw new InputError("The overlap must be a number from 0 to 1.");
  return shape.files({ size, seed, overlap });
}

/** A file's text, in pieces. No generated value holds a quote or a line end. */
export function* textOf(file: GeneratedFile): Generator<string> {
  const cell = (value: string): string => (value.includes(file.separator) ? `"${value}"` : value);
  let text = `${file.columns.join(file.separator)}\n`;
  for (const row of file.rows()) {
    text += `${row.map(cell).join(file.separator)}\n`;
    if (text.length < 65_536) continue;
    yield text;
    text = "";
  }
  yield text;
}

/** Writes the files into a folder, and gives their paths. */
export async function writeFiles(files: readonly GeneratedFile[], folder: string): Promise<string[]> {
  mkdirSync(folder, { recursive: true });
  for (const file of files) await pipeline(textOf(file), createWriteStream(join(folder, file.name)));
  return files.map((file) => join(folder, file.name));
}
