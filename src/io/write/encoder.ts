import { gatherInto } from "../../engine/columns/arrays.ts";
import type { Dictionary } from "../../engine/columns/dictionary.ts";
import { type Frame, sliceFrame } from "../../engine/columns/frame.ts";
import { type HeldTable, scanTable, type Table } from "../../engine/columns/table.ts";
import { memo } from "../../engine/memo.ts";
import { escapeDictionary, escapeValue, type TextFormat } from "./escape.ts";
import { RowCopier } from "./row-copier.ts";

/** More rows than this go to the kernel, if there is one. */
const FEW_ROWS = 256;

const headerOf = ({ columns }: Table, format: TextFormat): Buffer =>
  Buffer.from(`${columns.map((name) => escapeValue(name, format)).join(format.separator)}\n`);

/** What follows a row's cell. */
const endingOf = ({ columns }: Table, cell: number, { separator }: TextFormat): Buffer =>
  Buffer.from((cell + 1) % columns.length === 0 ? "\n" : separator);

/** What the kernel does, byte by byte. `endings` follow the cells of a row. */
function plainRows({ length, cells }: Frame, endings: readonly Uint8Array[]): Uint8Array {
  let text = new Uint8Array(1024);
  let used = 0;
  const add = (bytes: Uint8Array, from = 0, to = bytes.length): void => {
    if (used + to - from > text.length) {
      const larger = new Uint8Array(2 * (used + to - from));
      larger.set(text);
      text = larger;
    }
    while (from < to) text[used++] = bytes[from++];
  };
  for (let row = 0; row < length; row++) {
    cells.forEach(({ values, rows, dictionary }, c) => {
      const value = values[rows ? rows[row] : row];
      if (dictionary) add(dictionary.bytes, dictionary.offsets[value], dictionary.offsets[value + 1]);
      else add(Buffer.from(String(value)));
      add(endings[c]);
    });
  }
  return text.subarray(0, used);
}

/**
 * Turns a table into delimited text. The bytes that `emit` gets last until it returns. A frame with twice as many columns
 * as the header gives two lines for each of its rows.
 */
export function encodeTable(
  table: Table,
  format: TextFormat,
  emit: (bytes: Uint8Array) => void,
  advance?: (rows: number) => void,
): void {
  const { separator } = format;
  if (!format.headless) emit(headerOf(table, format));
  const escaped = memo((dictionary: Dictionary) => escapeDictionary(dictionary, format));
  const emitRows = (text: Uint8Array, rows: number): void => {
    emit(text);
    advance?.(rows);
  };
  scanTable(table, 0, ({ length, cells }) => {
    const frame: Frame = {
      length,
      cells: cells.map((column) => ({
        ...column,
        dictionary: column.dictionary && escaped(column.dictionary),
      })),
    };
    const endings = cells.map((_, c) => endingOf(table, c, format));
    const emitPlainly = (from: number, to = from + 1): void =>
      emitRows(plainRows(sliceFrame(frame, from, to), endings), Math.min(to, length) - from);
    const copier = length > FEW_ROWS && Buffer.byteLength(separator) <= 4 ? RowCopier.get() : undefined;
    if (copier) copier.write(frame, endings, emitRows, emitPlainly);
    else for (let from = 0; from < length; from += FEW_ROWS) emitPlainly(from, from + FEW_ROWS);
    return true;
  });
}

/** The bytes that `encodeTable` would give, header included. */
export function encodedLength(table: HeldTable, format: TextFormat): number {
  const { length, cells } = table.frame;
  const escaped = memo((dictionary: Dictionary) => escapeDictionary(dictionary, format));
  const picked = new Int32Array(length);
  return cells.reduce((bytes, { values, rows, dictionary }, c) => {
    if (rows) gatherInto(picked, values, rows, length);
    else picked.set(values.subarray(0, length));
    const own = dictionary ? textLength(picked, escaped(dictionary).offsets) : digitCount(picked);
    return bytes + own + length * endingOf(table, c, format).length;
  }, headerOf(table, format).length);
}

function textLength(codes: Int32Array, offsets: Int32Array): number {
  let bytes = 0;
  for (let i = 0; i < codes.length; i++) bytes += offsets[codes[i] + 1] - offsets[codes[i]];
  return bytes;
}

function digitCount(integers: Int32Array): number {
  let digits = integers.length;
  for (let i = 0; i < integers.length; i++) for (let limit = 10; limit <= integers[i]; limit *= 10) digits++;
  return digits;
}
