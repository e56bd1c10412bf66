import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { type Table, tableOf } from "../../../src/engine/columns/table.ts";
import type { TextFormat } from "../../../src/io/write/escape.ts";
import { encodeTable } from "../../../src/io/write/files.ts";

function written(table: Table, format: TextFormat) {
  const chunks: Buffer[] = [];
  encodeTable(table, format, (bytes) => chunks.push(Buffer.from(bytes)));
  return Buffer.concat(chunks).toString();
}

test("what is written reads back through csv-parse", () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab1 ,;"\n\r\t§王='), maxLength: 20 });
  fc.assert(
    fc.property(
      fc.array(fc.tuple(cell, cell, cell)),
      fc.constantFrom(",", ";", "\t", " ", "§"),
      (rows, separator) => {
        const text = written(tableOf(["x", "y y", "z"], rows), { separator });
        expect(parse(text, { delimiter: separator, record_delimiter: "\n" })).toEqual([
          ["x", "y y", "z"],
          ...rows,
        ]);
      },
    ),
    { seed: 5 },
  );
});

test("integers of every length, past the size of the buffer", () => {
  const values = Int32Array.from({ length: 400_000 }, (_, i) => [0, 9, 10, 99_999, 1e9, 2 ** 31 - 1][i % 6]);
  const text = written(
    { columns: ["n"], frame: { length: values.length, cells: [{ values }] } },
    { separator: "," },
  );
  expect(text === `n\n${values.join("\n")}\n`).toBe(true);
});

test("formulas are guarded, and numbers and phone numbers left alone", () => {
  const cells = ["=1+1", "@SUM(A1)", "-x", "+cmd|' /C'!A0", "-12.5", "+39 (06) 4673-1", "-1e-5", "a,=b"];
  const lines = written(
    tableOf(
      ["x"],
      cells.map((cell) => [cell]),
    ),
    { separator: ";", guard: true },
  ).split("\n");
  expect(lines.slice(1, -1)).toEqual([
    "'=1+1",
    "'@SUM(A1)",
    "'-x",
    "'+cmd|' /C'!A0",
    "-12.5",
    "+39 (06) 4673-1",
    "-1e-5",
    '"a,=b"',
  ]);
});

test("control characters do not reach a terminal", () => {
  expect(written(tableOf(["x"], [["a\x1b[2Jb"]]), { separator: ",", terminal: true })).toBe("x\na?[2Jb\n");
});
