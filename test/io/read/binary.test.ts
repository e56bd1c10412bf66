import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import writeXlsx from "write-excel-file/node";
import { InputError } from "../../../src/engine/errors.ts";
import { readDataset, readRows } from "../../../src/io/read/files.ts";
import { parquetOf } from "./parquet.ts";
import { fileOf, grid, read } from "./support.ts";
import { row, text, workbook } from "./workbook.ts";

describe("workbooks", () => {
  test("dates are dates, leading zeros are as shown, and no digit is lost", async () => {
    const cases = [
      [new Date("1985-02-03T00:00Z"), "mm/dd/yy", "1985-02-03"],
      [new Date("1985-02-03T14:30:05Z"), "dd/mm/yyyy hh:mm", "1985-02-03 14:30:05"],
      [new Date("1890-07-01T00:00Z"), "d mmm yyyy", "1890-07-01"],
      [0.75, "h:mm AM/PM", "18:00:00"],
      [123, "00000", "00123"],
      [12345678, "000\\-00\\-0000", "012-34-5678"],
      [612345, '"0"0', "0612345"],
      [12.5, "0.00", "12.50"],
      [12.345, "0.00", "12.345"],
      [1234567, "#,##0", "1234567"],
      [123456789012345, undefined, "123456789012345"],
      [0.1 + 0.2, undefined, "0.3"],
      [" 007 <&> ", undefined, "007 <&>"],
      [true, undefined, "TRUE"],
    ] as const;
    const bytes = await writeXlsx([
      ["value"],
      ...cases.map(([value, format]) => [{ value, format }]),
    ]).toBuffer();
    const result = await read(bytes);
    expect(result.grid.flat()).toEqual(["value", ...cases.map((item) => item[2])]);
    expect(result.sha256).toBe(createHash("sha256").update(bytes).digest("hex"));
  });

  test("a title, a margin, gaps, rich text, errors and the 1904 epoch", async () => {
    const sheet = [
      row(text("Extract", "B1")),
      row(text("name", "B2"), text("born"), text("n")),
      row('<c r="B3" t="s"><v>0</v></c><c s="1"><v>1</v></c><c t="e"><v>#N/A</v></c>'),
      row('<c r="XFD4" s="1"/>'),
      row('<c r="D5"><f>1+1</f><v>2</v></c>'),
    ];
    const strings = "<si><r><t>山</t></r><r><t>_x0041_</t></r><rPh><t>やま</t></rPh></si>";
    const result = await read(workbook({ Data: sheet.join("") }, { strings, properties: 'date1904="1"' }));
    expect(result.grid).toEqual([
      ["name", "born", "n"],
      ["山A", "1904-01-02", ""],
      ["", "", "2"],
    ]);
    expect(result.notes).toMatch(/1 cell with an error[^]*header is on line 2/);
  });

  test("the sheet is the named one, or the first that holds something", async () => {
    const bytes = workbook({ Blank: "", One: row(text("a")), Two: row(text("b")) });
    expect(await read(bytes)).toMatchObject({
      grid: [["a"]],
      notes: 'Other sheets were not read: "Blank", "Two".',
    });
    expect((await readRows(fileOf(bytes), { sheet: "two" }, false)).rows).toEqual([
      { line: 1, cells: ["b"] },
    ]);
    await expect(read(bytes, { sheet: "Tow" })).rejects.toThrow(/Unknown sheet "Tow"/);
  });

  test("a cell outside the table is not dropped", async () => {
    const sheet = row(text("a")).repeat(500) + row(text("a"), text("b"));
    await expect(read(workbook({ Data: sheet }))).rejects.toThrow(/line 501: A cell lies outside/);
  });

  test("other archives and bombs are refused", async () => {
    await expect(read(zipSync({ "a.csv": strToU8("a,b") }))).rejects.toThrow(/not an .xlsx workbook/);
    await expect(read(workbook({ Data: " ".repeat(70 * 2 ** 20) }))).rejects.toThrow(/200 times its size/);
    const echoes = workbook(
      { Data: row('<c t="s"><v>0</v></c>').repeat(9999) },
      { strings: `<si><t>${"x".repeat(999_999)}</t></si>` },
    );
    await expect(read(echoes)).rejects.toThrow(/200 times its size/);
  });
});

describe("Parquet", () => {
  test("values are exact", async () => {
    const cases = [
      ["9007199254740993::BIGINT", "9007199254740993"],
      ["18446744073709551615::UBIGINT", "18446744073709551615"],
      ["-0.05::DECIMAL(5, 3)", "-0.050"],
      ["'-12345678901234567890.12'::DECIMAL(30, 2)", "-12345678901234567890.12"],
      ["0.1::FLOAT", "0.1"],
      ["'NaN'::DOUBLE", ""],
      ["DATE '1899-12-31'", "1899-12-31"],
      ["TIMESTAMP '1969-12-31 23:59:59.000001'", "1969-12-31 23:59:59.000001"],
      ["TIMESTAMP_NS '1985-02-03 00:00:00'", "1985-02-03"],
      ["TIME '10:20:30'", "10:20:30"],
      ["' 007 Mu\u0308ller'", "007 Müller"],
      ["'\\xFF\\x00'::BLOB", "ff00"],
      ["NULL::DATE", ""],
      ["true", "true"],
    ];
    const result = await read(
      await parquetOf(`SELECT [1] AS list, ${cases.map(([sql], i) => `${sql} AS c${i}`)}`),
    );
    expect(result.grid[1]).toEqual(cases.map(([, value]) => value));
    expect(result.notes).toMatch(/left out: "list"/);
  });

  test.each(["uncompressed", "snappy", "gzip", "zstd", "brotli", "lz4"])(
    "row groups in %s",
    async (codec) => {
      const bytes = await parquetOf(
        "SELECT i, CASE WHEN i % 3 > 0 THEN 'v' || i % 3 END AS v FROM range(5000) t(i)",
        `COMPRESSION ${codec}, ROW_GROUP_SIZE 2048`,
      );
      expect((await grid(bytes)).slice(1)).toEqual(
        Array.from({ length: 5000 }, (_, i) => [`${i}`, ["", "v1", "v2"][i % 3]]),
      );
    },
  );

  test("no rows, and a bomb", async () => {
    expect(await grid(await parquetOf("SELECT 1 AS a WHERE false"))).toEqual([["a"]]);
    await expect(
      read(await parquetOf("SELECT repeat('x', 10000) AS a FROM range(10000)", "COMPRESSION zstd")),
    ).rejects.toThrow(/200 times its size/);
  });
});

test.each([
  ["workbook", async () => workbook({ Data: row(text("a"), text("b")).repeat(9) })],
  ["Parquet file", () => parquetOf("SELECT i, 'v' || i % 3 AS v FROM range(50) t(i)")],
])("a damaged %s gives a result or an input error", async (_, make) => {
  const path = fileOf(await make());
  const whole = readFileSync(path);
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 0, max: whole.length - 1 }),
      fc.integer({ min: -20, max: 255 }),
      async (at, byte) => {
        writeFileSync(path, byte < 0 ? whole.subarray(0, at) : Buffer.from(whole).fill(byte, at, at + 1));
        const result = await readDataset(path, {}).catch((error) => error);
        if (result instanceof Error) expect(result, result.stack).toBeInstanceOf(InputError);
      },
    ),
    { seed: 3, numRuns: 400 },
  );
});
