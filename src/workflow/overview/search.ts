import { lowerBound } from "../../engine/columns/arrays.ts";
import type { Side } from "../../engine/columns/association.ts";
import { type Column, convertColumn } from "../../engine/columns/dataset.ts";
import { isAscii } from "../../engine/columns/dictionary.ts";
import type { Linkage } from "../../engine/columns/linkage.ts";
import { foldAccents } from "../../engine/words.ts";

const fold = (text: string): string => foldAccents(text.toLowerCase());

/** The folded values of a column end to end, so that one native scan searches them all. */
interface Haystack {
  codes: Int32Array;
  offsets: Int32Array;
  bytes: Buffer;
}

const haystacks = new WeakMap<Column, Haystack>();

function haystackOf(column: Column): Haystack {
  const known = haystacks.get(column);
  if (known) return known;
  const { codes, dictionary } = isAscii(column.dictionary) ? column : convertColumn(column, "", fold);
  const { offsets, size } = dictionary;
  const bytes = Buffer.from(dictionary.bytes.subarray(0, offsets[size]));
  for (let i = 0; i < bytes.length; i++) if (bytes[i] >= 65 && bytes[i] <= 90) bytes[i] += 32;
  const haystack = { codes, offsets, bytes };
  haystacks.set(column, haystack);
  return haystack;
}

function markRows({ codes, offsets, bytes }: Haystack, word: Buffer, rows: Uint8Array): void {
  const holds = new Uint8Array(offsets.length);
  for (let at = bytes.indexOf(word); at >= 0;) {
    const end = lowerBound(offsets, at + 1);
    if (at + word.length <= offsets[end]) holds[end - 1] = 1;
    at = bytes.indexOf(word, offsets[end]);
  }
  for (let row = 0; row < codes.length; row++) rows[row] |= holds[codes[row]];
}

/**
 * For each word of the text, the rows that have it as their key, or within a value whatever its case and
 * accents.
 */
export function searchRows(linkage: Linkage, text: string): Record<Side, Uint8Array>[] {
  return [...new Set(fold(text).split(/\s+/))].filter(Boolean).map((word) => {
    const rowsOf = (side: Side): Uint8Array => {
      const { keys } = linkage[side];
      const rows = new Uint8Array(keys.length);
      const keyed = lowerBound(keys, Number(word));
      if (String(keys[keyed]) === word) rows[keyed] = 1;
      const variables = linkage.associations.map(({ name }) => linkage.column(side, name));
      for (const column of new Set([...variables, ...linkage[side].columns]))
        markRows(haystackOf(column), Buffer.from(word), rows);
      return rows;
    };
    const a = rowsOf("a");
    return { a, b: linkage.deduplicate ? a : rowsOf("b") };
  });
}
