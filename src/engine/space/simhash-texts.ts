// The texts that SimHash takes fingerprints of, and sorts.

import { gather, prefetch, sharedInts, zeroed } from "../columns/arrays.ts";
import { DictionaryBuilder, endToEnd } from "../columns/dictionary-builder.ts";
import { type Dictionary, SLACK, viewOf } from "../columns/dictionary.ts";
import { accumulate } from "../columns/key.ts";
import type { Linkage } from "../columns/linkage.ts";
import { MANY_RECORDS, prepareVariables } from "../columns/prepare.ts";
import { itemTask, mapItems, type WorkerPool } from "../worker-pool.ts";
import { entryCodes } from "./entries.ts";

const STRIP = 4096;

/** The same codes, for the values with their characters in reverse order. */
export function backwards({ size, offsets, bytes }: Dictionary): Dictionary {
  const reversed = new Uint8Array(bytes.length);
  for (let code = 0; code < size; code++) {
    for (let at = offsets[code], end = offsets[code + 1], to = end; at < end;) {
      const width = Math.max(1, Math.clz32(~bytes[at] << 24));
      to -= width;
      for (let i = 0; i < width; i++) reversed[to + i] = bytes[at++];
    }
  }
  return { size, offsets, bytes: reversed };
}

/** Equal texts have one length, so texts that are shared out by their length can be numbered apart. */
const PARTS = 2;

interface Part {
  /** Each variable's dictionary, and its code for each entry. */
  columns: { dictionary: Dictionary; codes: Int32Array }[];
  /** The remainder of the lengths that it takes. */
  remainder: number;
}

/** Gives the distinct texts of a part, the entries that have them, and the code of each of those. */
export const concatenateTask = itemTask("concatenate values", ({ columns, remainder }: Part, advance) => {
  const lengths = zeroed(new Int32Array(columns[0].codes.length));
  for (const { dictionary, codes } of columns) addLengths(lengths, dictionary.offsets, codes);
  const entries = withRemainder(lengths, remainder);
  const builder = new DictionaryBuilder();
  const found = sharedInts(entries.length);
  builder.reserve(entries.length / 2);
  for (let from = 0; from < entries.length; from += STRIP) {
    const some = entries.subarray(from, from + STRIP);
    const { offsets, bytes } = joinValues(
      columns,
      columns.map(({ codes }) => gather(codes, some)),
    );
    builder.addMany(viewOf(bytes), offsets, offsets.subarray(1), 1, found.subarray(from, from + STRIP));
  }
  advance(1);
  return { texts: builder.finish(), entries, found };
});

/** An entry that lacks a value gets a negative length, and keeps it. */
function addLengths(lengths: Int32Array, offsets: Int32Array, codes: Int32Array): void {
  for (let entry = 0; entry < codes.length; entry++) {
    const code = codes[entry];
    lengths[entry] = (code | lengths[entry]) < 0 ? -1 : lengths[entry] + offsets[code + 1] - offsets[code];
  }
}

function withRemainder(lengths: Int32Array, remainder: number): Int32Array {
  const entries = sharedInts(lengths.length);
  let count = 0;
  for (let entry = 0; entry < lengths.length; entry++) {
    entries[count] = entry;
    count += Number(lengths[entry] % PARTS === remainder);
  }
  return entries.subarray(0, count);
}

/** The distinct concatenations of the variables' values, and for each entry the code of its concatenation. */
export async function concatenations(
  linkage: Linkage,
  names: readonly string[],
  pool: WorkerPool,
): Promise<{ texts: Dictionary; textOf: Int32Array }> {
  await prepareVariables(linkage, names, pool);
  const columns = names
    .map((name) => linkage.variable(name))
    .map((variable) => ({
      dictionary: variable.dictionary,
      codes: entryCodes(variable, linkage.deduplicate),
    }));
  const textOf = sharedInts(columns[0].codes.length).fill(-1);
  const job = { label: "Joining the keys", total: PARTS, large: textOf.length > MANY_RECORDS };
  const wanted = Array.from({ length: PARTS }, (_, remainder) => ({ columns, remainder }));
  const parts = await mapItems(pool, concatenateTask, wanted, job);
  let first = 0;
  for (const { texts, entries, found } of parts) {
    for (let i = 0; i < entries.length; i++) textOf[entries[i]] = first + found[i];
    first += texts.size;
  }
  return { texts: endToEnd(parts.map(({ texts }) => texts)), textOf };
}

/** For each i, the values with the codes `codes[0][i]`, `codes[1][i]` and so on, end to end. */
function joinValues(columns: Part["columns"], codes: readonly Int32Array[]): Omit<Dictionary, "size"> {
  const parts = columns.map(({ dictionary: { offsets, bytes } }, j) => ({
    bytes,
    starts: gather(offsets, codes[j]),
    ends: gather(offsets.subarray(1), codes[j]),
  }));
  const offsets = new Int32Array(codes[0].length + 1);
  for (const { bytes, starts, ends } of parts) {
    prefetch(bytes, starts, starts.length);
    for (let i = 0; i < starts.length; i++) offsets[i + 1] += ends[i] - starts[i];
  }
  const joined = new Uint8Array(accumulate(offsets) + SLACK);
  const target = viewOf(joined);
  const sources = parts.map(({ bytes }) => viewOf(bytes));
  // Row by row, so that what a copy writes beyond its value is overwritten by the next.
  for (let i = 0, at = 0; i + 1 < offsets.length; i++) {
    for (let j = 0; j < parts.length; j++) {
      const end = parts[j].ends[i];
      let from = parts[j].starts[i];
      for (; from < end; from += 4, at += 4) target.setInt32(at, sources[j].getInt32(from, true), true);
      at -= from - end;
    }
  }
  return { offsets, bytes: joined };
}
