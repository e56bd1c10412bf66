import { InputError } from "../../engine/errors.ts";
import { formatCount } from "../../engine/words.ts";
import { LineError } from "./faults.ts";

const MB = 2 ** 20;

export const MAX_FIELD_BYTES = MB;
export const MAX_ROW_BYTES = 16 * MB;
const MAX_COLUMNS = 10_000;
/** A file that is held as strings: a parameter, marginals, pairs, dictionary or repair file. */
export const MAX_LIST_BYTES = 128 * MB;

const ALWAYS_UNPACKED = 64 * MB;
const MAX_EXPANSION = 200;

const megabytes = (bytes: number): string => `${formatCount(bytes / MB)} MB`;

export const longField = (line: number): LineError =>
  new LineError(line, `A field is longer than the limit of ${megabytes(MAX_FIELD_BYTES)}.`);

export const longRow = (line: number): LineError =>
  new LineError(
    line,
    `The row is longer than the limit of ${megabytes(MAX_ROW_BYTES)}. Is this delimited text?`,
  );

/** Refuses a compression bomb. Real records pack by a factor of 3 to 30. */
export function checkExpansion(packed: number, unpacked: number): void {
  if (unpacked <= ALWAYS_UNPACKED || unpacked <= MAX_EXPANSION * packed) return;
  throw new InputError(
    `The file unpacks to over ${megabytes(ALWAYS_UNPACKED)} and over ${MAX_EXPANSION} times its size, which is the limit. If it is genuine, save it as plain delimited text.`,
  );
}

export const tooLarge = (limit: number): InputError =>
  new InputError(`The file is larger than ${megabytes(limit)}, the limit for a file of this kind.`);

export function checkWidth(columns: number): void {
  if (columns <= MAX_COLUMNS) return;
  throw new InputError(
    `There are ${formatCount(columns)} columns; the limit is ${formatCount(MAX_COLUMNS)}.`,
  );
}
