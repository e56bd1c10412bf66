import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { previewFile, readLines, readRows, readStored } from "../../../src/io/read/files.ts";
import { fileOf, gridOf } from "./support.ts";

test("a preview reads only the start", async () => {
  const path = fileOf(
    `Title\nkey_dsa;x;x\n${Array.from({ length: 99_999 }, (_, i) => `${i + 1};a;b\n`).join("")}ragged\n`,
  );
  expect(await previewFile(path, {}, 2)).toMatchObject({
    names: ["x", "x_2"],
    rows: [
      ["a", "b"],
      ["a", "b"],
    ],
    detected: { separator: ";" },
  });
});

test("rows come with their lines", async () => {
  expect(await readRows(fileOf("sep=|\nm|u|\n\n0,9|0,1|\n"), {}, true)).toEqual({
    names: ["m", "u"],
    rows: [{ line: 4, cells: ["0,9", "0,1"] }],
  });
});

test.each([
  ["DE LUCA\nDI MARCO\n", [["DE LUCA"], ["DI MARCO"]]],
  ["ROMA\nBOLZANO, BOZEN\nPISA", [["ROMA"], ["BOLZANO, BOZEN"], ["PISA"]]],
  [
    "1 2\n3 4\n",
    [
      ["1", "2"],
      ["3", "4"],
    ],
  ],
  [
    "RMA;ROMA;\n???;;\n",
    [
      ["RMA", "ROMA"],
      ["???", ""],
    ],
  ],
])("without a header every row is data: %j", async (text, cells) => {
  expect((await readRows(fileOf(text), {}, false)).rows.map((row) => row.cells)).toEqual(cells);
});

test("the lines of a parameter file", async () => {
  for (const encoding of ["utf-8", "utf-16", "windows-1252"]) {
    expect(
      await readLines(
        fileOf(iconv.encode('a="città\r\n\rSep= \n', encoding, { addBOM: encoding !== "windows-1252" })),
      ),
    ).toEqual(['a="città', "", "Sep= "]);
  }
});

test("a stored table is read verbatim, or refused", async () => {
  const { dataset } = await readStored(fileOf('key_dsa,x, y\r\n2,,\r\n5," a;""b"" ",\0 \r\n'));
  expect([...dataset.keys]).toEqual([2, 5]);
  expect(gridOf(dataset)).toEqual([
    ["x", " y"],
    ["", ""],
    [' a;"b" ', "\0 "],
  ]);
  expect(gridOf((await readStored(fileOf("x\n\na\n"))).dataset)).toEqual([["x"], [""], ["a"]]);
  await expect(readStored(fileOf("a,b\n1,2\n<<<<<<< HEAD\n"))).rejects.toThrow(/line 3: The row has 1 field/);
  await expect(readStored(fileOf('a,b\n1,"2\n'))).rejects.toThrow(/line 2: A quote opens/);
});
