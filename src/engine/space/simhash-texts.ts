// The texts that SimHash takes fingerprints of, and sorts.

import { gather, indexesWhere, prefetch, sharedInts } from "../columns/arrays.ts";
import { DictionaryBuilder } from "../columns/dictionary-builder.ts";
import { type Dictionary, SLACK, viewOf } from "../columns/dictionary.ts";
import { accumulate } from "../columns/key.ts";
import { Linkage } from "../columns/linkage.ts";
import type { Variable } from "../columns/variable.ts";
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

/** The distinct concatenations of the variables' values, and for each entry the code of its concatenation. */
export function concatenations(
  linkage: Linkage,
  names: readonly string[],
): { texts: Dictionary; textOf: Int32Array } {
  const variables = names.map((name) => linkage.variable(name));
  const codes = variables.map((variable) => entryCodes(variable, linkage.deduplicate));
  const keyed = indexesWhere(codes[0].length, (entry) => codes.every((own) => own[entry] >= 0));
  const builder = new DictionaryBuilder();
  const found = new Int32Array(keyed.length);
  builder.reserve(keyed.length / 2);
  for (let from = 0; from < keyed.length; from += STRIP) {
    const entries = keyed.subarray(from, from + STRIP);
    const { offsets, bytes } = joinValues(
      variables,
      codes.map((own) => gather(own, entries)),
    );
    builder.addMany(viewOf(bytes), offsets, offsets.subarray(1), 1, found.subarray(from, from + STRIP));
  }
  const textOf = sharedInts(codes[0].length).fill(-1);
  for (let i = 0; i < keyed.length; i++) textOf[keyed[i]] = found[i];
  return { texts: builder.finish(), textOf };
}

/** For each i, the values with the codes `codes[0][i]`, `codes[1][i]` and so on, end to end. */
function joinValues(variables: readonly Variable[], codes: readonly Int32Array[]): Omit<Dictionary, "size"> {
  const parts = variables.map(({ dictionary: { offsets, bytes } }, j) => ({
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
