import { lowerBound } from "../engine/columns/arrays.ts";
import type { Linkage } from "../engine/columns/linkage.ts";
import { InputError } from "../engine/errors.ts";
import { PairCollector, type PairList } from "../engine/space/pair-list.ts";
import { quoted } from "../engine/words.ts";
import type { Rows } from "./sources.ts";

/** The pairs of a file read without a header: columns key_dsa and key_dsb, or else its first two. */
export function readPairs({ rows }: Rows, path: string, linkage: Linkage): PairList {
  const first = rows.at(0)?.cells.map((cell) => cell.toLowerCase()) ?? [];
  const named = [first.indexOf("key_dsa"), first.indexOf("key_dsb")];
  const columns = named.includes(-1) ? [0, 1] : named;
  const headed = columns.every((column) => !/^[+-]?\d/.test(first[column] ?? ""));
  const pairs = new PairCollector();
  for (const { line, cells } of rows.slice(headed ? 1 : 0)) {
    const [a, b] = (["a", "b"] as const).map((side, i) => {
      const { keys } = linkage[side];
      const text = cells[columns[i]] ?? "";
      const row = lowerBound(keys, Number(text));
      if (/^\d+$/.test(text) && keys[row] === Number(text)) return row;
      throw new InputError(
        `${path}:${line}: ${quoted(text)} is not a record number of ${side.toUpperCase()}, whose last is ` +
          `${keys.at(-1) ?? 0}. Each line gives key_dsa and key_dsb, counted from 1.`,
      );
    });
    if (!linkage.deduplicate) pairs.pair(a, b);
    else if (a !== b) pairs.pair(Math.min(a, b), Math.max(a, b));
  }
  return pairs.finish();
}
