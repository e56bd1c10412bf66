import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { type HeldTable, tableOf } from "../../../src/engine/columns/table.ts";
import { mapItems, singleThread } from "../../../src/engine/worker-pool.ts";
import type { TextFormat } from "../../../src/io/write/escape.ts";
import { checkExtents, inPieces, writePieceTask } from "../../../src/io/write/pieces.ts";
import { scratch } from "../../support/scratch.ts";

/** Writes the last piece first, as a quicker thread might. */
async function written(path: string, table: HeldTable, format: TextFormat, count: number) {
  writeFileSync(path, "");
  const pieces = inPieces({ path, table, format }, count);
  const extents = await mapItems(singleThread, writePieceTask, [...pieces].reverse(), {
    label: "",
    total: 0,
  });
  checkExtents(pieces, extents.reverse());
  return readFileSync(path, "utf8");
}

test("a table written in pieces reads back through csv-parse", async () => {
  const path = join(scratch(), "table.csv");
  const cell = fc.string({ unit: fc.constantFrom(...'ab1 ,;"\n\r§王='), maxLength: 12 });
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(cell, cell), { maxLength: 30 }),
      fc.constantFrom(",", ";", "§"),
      fc.integer({ min: 1, max: 4 }),
      async (rows, separator, count) => {
        const text = await written(path, tableOf(["x", 'y"é'], rows), { separator }, count);
        expect(parse(text, { delimiter: separator, record_delimiter: "\n" })).toEqual([
          ["x", 'y"é'],
          ...rows,
        ]);
      },
    ),
    { seed: 7 },
  );
});

test("pieces meet after integers of every length, and after picked rows", async () => {
  const values = Int32Array.of(0, 9, 10, 99_999, 1e9, 2 ** 31 - 1);
  const rows = Int32Array.from({ length: 3000 }, (_, i) => ((i * i) % 7) % 6);
  const table = { columns: ["n"], frame: { length: rows.length, cells: [{ values, rows }] } };
  expect(await written(join(scratch(), "table.csv"), table, { separator: "," }, 3)).toBe(
    `n\n${rows.map((row) => values[row]).join("\n")}\n`,
  );
});

test.each([9, 11])("a piece that starts at byte %i, after one that ends at 10, is refused", (start) => {
  const table = tableOf(["x"], [["a"], ["b"]]);
  const pieces = inPieces({ path: "match.csv", table, format: { separator: "," } }, 2);
  expect(() =>
    checkExtents(pieces, [
      [0, 10],
      [start, 20],
    ]),
  ).toThrow("The pieces of match.csv do not meet.");
});
