import { createHash } from "node:crypto";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { type Table, tableOf } from "../../../src/engine/columns/table.ts";
import type { TextFormat } from "../../../src/io/write/escape.ts";
import { encodeTable } from "../../../src/io/write/encoder.ts";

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

describe("a table of many rows, which goes to the kernel", () => {
  const expected = (rows: string[][], separator: string) =>
    [["x", "y"], ...rows].map((row) => `${row.join(separator)}\n`).join("");

  test.each([",", "§", "😀"])("has values of every length between %s", (separator) => {
    const rows = Array.from({ length: 3000 }, (_, i) => ["a".repeat(i % 70), "é".repeat(i % 19)]);
    expect(written(tableOf(["x", "y"], rows), { separator })).toBe(expected(rows, separator));
  });

  test("has some rows longer than the kernel takes, and batches with more text than its memory", () => {
    const [long, longish] = ["z".repeat(300_000), "y".repeat(100_000)];
    const rows = Array.from({ length: 1100 }, (_, i) => [String(i), i % 500 === 0 ? long : longish]);
    const { columns, frame } = tableOf(["x", "y"], rows);
    const hash = createHash("sha256");
    encodeTable({ columns, frame }, { separator: "," }, (bytes) => hash.update(bytes));
    expect(hash.digest("hex")).toBe(createHash("sha256").update(expected(rows, ",")).digest("hex"));
  });

  test("may be a few of the rows of a large one, two to a line or one", () => {
    const all = Array.from({ length: 40_000 }, (_, i) => [`record ${i}`, String(i % 7)]);
    const { cells } = tableOf(["x", "y"], all).frame;
    const [first, second] = [37, 91].map((step) => Int32Array.from({ length: 300 }, (_, i) => i * step));
    const frame = {
      length: 300,
      cells: [first, second].flatMap((rows) => cells.map((column) => ({ ...column, rows }))),
    };
    const rows = [...first].flatMap((row, i) => [all[row], all[second[i]]]);
    expect(written({ columns: ["x", "y"], frame }, { separator: ";" })).toBe(expected(rows, ";"));
  });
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
