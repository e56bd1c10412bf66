import { lowerBound } from "../../engine/columns/arrays.ts";
import type { Linkage } from "../../engine/columns/linkage.ts";
import { InputError } from "../../engine/errors.ts";
import { PairCollector, type PairList } from "../../engine/space/pair-list.ts";
import { quoted } from "../../engine/words.ts";
import { readRows } from "../../io/read/files.ts";

const wrongKey = (path: string, line: number, text: string, of = ""): InputError =>
  new InputError(
    `${path}:${line}: ${quoted(text)} is not a record number${of}. Each line gives key_dsa and key_dsb, counted from 1.`,
  );

/** Visits the keys of each line: the columns key_dsa and key_dsb, or else the first two. The header may be absent. */
async function eachPair(path: string, visit: (keys: number[], line: number) => void): Promise<void> {
  const { rows } = await readRows(path, {}, false);
  const first = rows.at(0)?.cells.map((cell) => cell.toLowerCase()) ?? [];
  const named = [first.indexOf("key_dsa"), first.indexOf("key_dsb")];
  const columns = named.includes(-1) ? [0, 1] : named;
  const headed = columns.every((column) => !/^[+-]?\d/.test(first[column] ?? ""));
  for (const { line, cells } of rows.slice(headed ? 1 : 0)) {
    const texts = columns.map((column) => cells[column] ?? "");
    const wrong = texts.find((text) => !/^0*[1-9]\d*$/.test(text));
    if (wrong !== undefined) throw wrongKey(path, line, wrong);
    visit(texts.map(Number), line);
  }
}

/** Refuses what can be refused before the data sets are read. */
export const checkPairsFile = (path: string): Promise<void> => eachPair(path, () => {});

export async function readPairs(path: string, linkage: Linkage): Promise<PairList> {
  const pairs = new PairCollector();
  await eachPair(path, (given, line) => {
    const [a, b] = (["a", "b"] as const).map((side, i) => {
      const { keys } = linkage[side];
      const row = lowerBound(keys, given[i]);
      if (keys[row] === given[i]) return row;
      throw wrongKey(
        path,
        line,
        String(given[i]),
        ` of ${side.toUpperCase()}, whose last is ${keys.at(-1) ?? 0}`,
      );
    });
    if (!linkage.deduplicate) pairs.pair(a, b);
    else if (a !== b) pairs.pair(Math.min(a, b), Math.max(a, b));
  });
  return pairs.finish();
}
