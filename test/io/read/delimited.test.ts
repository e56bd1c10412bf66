import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { readDataset } from "../../../src/io/read/files.ts";
import { parseSeparator } from "../../../src/io/read/separator.ts";
import { scratch } from "../../support/scratch.ts";
import { hasShared, shared } from "../../support/shared.ts";
import { fileOf, grid, read } from "./support.ts";

const PEOPLE = [
  ["id", "name", "town"],
  ["007", "Müller", ""],
  ["8", "D’Aló", "Roma"],
];
const CLEAN = "id;name;town\n007;Müller;\n8;D’Aló;Roma\n";
const filler = (rows: number) => "1;filler;text\n".repeat(rows);

describe("an ordinary file reads as the clean one", () => {
  test.each(
    Object.entries({
      "no last line end": CLEAN.trimEnd(),
      CRLF: CLEAN.replaceAll("\n", "\r\n"),
      CR: CLEAN.replaceAll("\n", "\r"),
      "CR CR LF": CLEAN.replaceAll("\n", "\r\r\n"),
      "DOS end mark": `${CLEAN}\x1a`,
      "blank rows": `\n \n${CLEAN.replaceAll("\n", "\n\n;;\n\u00a0\n")}`,
      title: `Extract of 3 May, 2020\n${CLEAN}`,
      "padded title": `Extract;;\n;;\n${CLEAN}`,
      comments: `# made by: x; y\n# rows: 2\n${CLEAN}`,
      "sep= line": `sep=;\r\n${CLEAN}`,
      "trailing separators": CLEAN.replaceAll("\n", ";;\n"),
      "trailing separators on records": CLEAN.replaceAll("\n", ";\n").replace(";\n", "\n"),
      "trailing separator on the header": CLEAN.replace("\n", ";\n"),
      padding: CLEAN.replaceAll(";", " \u00a0;\t "),
      quotes: CLEAN.replace(/[^;\n]+/g, '"$&"'),
      "padded quotes": CLEAN.replace(/[^;\n]+/g, ' " $& " '),
      decomposed: CLEAN.normalize("NFD"),
      "UTF-8 mark": `\ufeff${CLEAN}`,
      "Windows-1252": iconv.encode(CLEAN, "windows-1252"),
      gzip: gzipSync(CLEAN),
      "gzip in two members": Buffer.concat([gzipSync(CLEAN.slice(0, 9)), gzipSync(CLEAN.slice(9))]),
      ...Object.fromEntries(
        [..."\t,| :~§¦\x1f"].map((mark) => [
          `separator ${JSON.stringify(mark)}`,
          CLEAN.replaceAll(";", mark),
        ]),
      ),
      ...Object.fromEntries(
        ["utf-16le", "utf-16be"].flatMap((name) => [
          [name, iconv.encode(CLEAN, name)],
          [`${name} with a mark`, iconv.encode(CLEAN, name, { addBOM: true })],
        ]),
      ),
    }),
  )("%s", async (_, content) => {
    const result = await read(content);
    expect(result.grid).toEqual(PEOPLE);
    expect(result.sha256).toBe(createHash("sha256").update(content).digest("hex"));
  });

  test.skipIf(!hasShared)("csv-spectrum reads as its JSON", async () => {
    const folder = shared("data", "csv-spectrum");
    const files = readdirSync(folder).filter((name) => name.endsWith(".csv"));
    expect(files.length).toBeGreaterThan(10);
    for (const file of files) {
      // Some copies of the suite have lost the carriage returns of these files.
      const text = readFileSync(join(folder, file), "utf8").replace(
        /\r?\n/g,
        file.includes("_crlf") ? "\r\n" : "\n",
      );
      const [names, ...rows] = await grid(text);
      const records = rows.map((row) => Object.fromEntries(names.map((name, i) => [name, row[i]])));
      expect(records, file).toEqual(
        JSON.parse(readFileSync(join(folder, file.replace(".csv", ".json")), "utf8")),
      );
    }
  });
});

describe("encodings", () => {
  test("a Windows-1252 byte far down an ASCII file", async () => {
    const result = await read(Buffer.from(`a;b;c\n${filler(50_000)}2;Niccol\xf2;\x80`, "latin1"));
    expect(result.grid.at(-1)).toEqual(["2", "Niccolò", "€"]);
    expect(result.description).toBe('Windows-1252 text, separated by ";"');
  });

  test("characters that straddle chunks", async () => {
    const text = `a;b\n${"é王😀;x\n".repeat(150_000)}`;
    for (const bytes of [text, `\n${text}`, iconv.encode(text, "utf-16")]) {
      expect(new Set((await grid(bytes)).flat())).toEqual(new Set(["a", "b", "é王😀", "x"]));
    }
  });

  test.each([0, 50_000])("a mixture names its line, %i rows on", async (gap) => {
    for (const [first, second] of [
      ["\xc3\xa9", "\xe9"],
      ["\xe9", "\xc3\xa9"],
    ]) {
      const bytes = Buffer.from(`a;b;c\n1;${first};x\n${filler(gap)}2;${second};x\n`, "latin1");
      await expect(read(bytes)).rejects.toThrow(`in.txt, line ${gap + 3}: The file mixes UTF-8`);
    }
  });

  test("by name", async () => {
    expect(await grid(iconv.encode("a;b\nИванов;1", "koi8-r"), { encoding: "KOI8-R" })).toEqual([
      ["a", "b"],
      ["Иванов", "1"],
    ]);
    await expect(read(Buffer.from("a\n\xe9", "latin1"), { encoding: "utf8" })).rejects.toThrow(
      /line 2: .* not in UTF-8/,
    );
    await expect(read(iconv.encode("a\nb\nü", "cp850"))).rejects.toThrow(
      /line 3: .* Name the file's encoding/,
    );
    await expect(read(iconv.encode("a\nИванов", "cp1251"))).rejects.toThrow(
      /line 2: .* Name the file's encoding/,
    );
    await expect(read("a", { encoding: "klingon" })).rejects.toThrow(/Unknown encoding "klingon"/);
  });
});

describe("quotes", () => {
  test("a stray quote is data", async () => {
    const result = await read('a;b\nO"NEIL;12" PIPE\n"BOB" SMITH;1\n"OPEN;2\nx;3\n');
    expect(result.grid.slice(1)).toEqual([
      ['O"NEIL', '12" PIPE'],
      ['"BOB" SMITH', "1"],
      ['"OPEN', "2"],
      ["x", "3"],
    ]);
    expect(result.notes).toMatch(/kept as data, first on line 3/);
  });

  test("a quote that is never closed swallows nothing, however long the file", async () => {
    expect(await grid(`a;b;c\n"x;y;z\n${filler(300_000)}`)).toHaveLength(300_002);
  });

  test("two stray quotes that would join rows are an ambiguity, which the option settles", async () => {
    const text = 'a;b\n1;"BOB\n2;x\n3;12"\n';
    await expect(read(text)).rejects.toThrow(/line 2: A quote opens here and closes on line 4/);
    expect((await grid(text, { quoting: false })).join(" ")).toBe('a,b 1,"BOB 2,x 3,12"');
    expect((await grid(text, { quoting: true }))[1]).toEqual(["1", "BOB\n2;x\n3;12"]);
  });

  test("a quoted file that is cut short is refused", async () => {
    await expect(read('"a","b"\n"1","x\ny"\n"2","z')).rejects.toThrow(
      /line 4: A quote opens a field and is not closed/,
    );
  });
});

describe("a ragged row is refused with its line", () => {
  test.each([
    ["a;b;c\n1;2;3\n4;5\n", "line 3: The row has 2 fields, but the header has 3"],
    ["a;b\r\n\r\n1;2\r\n3;4;5", "line 4: The row has 3 fields, but the header has 2"],
    ['a,b,c\n"x\ny",2,3\n4\n', "line 4: The row has 1 field"],
    ["name,age\n1,ann,30\n2,bob,40\n", "line 2: The row has 3 fields"],
    ["a,b\n1,2,3,4\n5,6,7,8\n", "line 2: The row has 4 fields"],
    ["name,town,note\nx,y,\nSmith, Jr,Rome,\n", "line 3: The row has 4 fields"],
    ["a;b;c;\n1;2;3;\n4;5;6;\n7;8;\n", "line 4: The row has 3 fields, but the other rows have 4"],
    ["a b c\n1 2 3\n4 5 6\n7 8 9 0\n", "line 4: The row has 4 fields"],
    [`a;b;c\n${filler(40_000)}x;y\n`, "line 40002"],
  ])("%#", async (text, message) => {
    await expect(read(text)).rejects.toThrow(`in.txt, ${message}`);
  });
});

describe("the header", () => {
  test("repeated, empty and reserved names are made distinct", async () => {
    const result = await read("x,,x,key_dsb\n1,2,3,4\n");
    expect(result.grid[0]).toEqual(["x", "column_2", "x_2", "key_dsb_2"]);
    expect(result.notes.split("\n")).toHaveLength(3);
  });

  test("alone, it gives no records; absent, it is remarked on", async () => {
    expect(await grid("a,b\n")).toEqual([["a", "b"]]);
    expect((await read("1,ann\n2,bob\n")).notes).toMatch(/Line 1 was taken as the header/);
  });

  test("a row of group labels above it is a title", async () => {
    expect(await grid("Who,,,Where\nid,first,last,town\n1,a,b,c")).toEqual([
      ["id", "first", "last", "town"],
      ["1", "a", "b", "c"],
    ]);
    expect((await grid(",,,town\n1,a,b,c\n2,d,e,f"))[0]).toEqual([
      "column_1",
      "column_2",
      "column_3",
      "town",
    ]);
  });

  test("rows that seem not to be records are kept, and remarked on", async () => {
    const { grid, notes } = await read("name,n\nann,1\nname,n\nbob,2\nTotal,3");
    expect(grid).toHaveLength(5);
    expect(notes).toMatch(/Record 2 repeats the header.*\n.*last record looks like a row of totals/);
  });

  test("one column stays one, whatever its values hold", async () => {
    for (const values of [
      ["DE LUCA", "DI MARCO"],
      ["SMITH, J", "JONES, K"],
      ["01/02/2003", "04/05/2006"],
    ]) {
      expect((await grid(`name\n${values.join("\n")}`)).flat()).toEqual(["name", ...values]);
    }
  });

  test("decimal commas do not outvote the separator", async () => {
    expect(await grid("x;y\n1,5;2,5\n3,5;4,5")).toEqual([
      ["x", "y"],
      ["1,5", "2,5"],
      ["3,5", "4,5"],
    ]);
  });

  test("a given separator that the file lacks is refused", async () => {
    await expect(read(CLEAN, { separator: "," })).rejects.toThrow(/seems to be separated by ";"/);
  });

  test("rising record numbers become the keys", async () => {
    expect(await read("key_dsb,x\n3,a\n10,b\n")).toMatchObject({
      keys: [3, 10],
      grid: [["x"], ["a"], ["b"]],
    });
    for (const last of ["5", "060001", "", "1e9", "2147483648"]) {
      const values = [...Array.from({ length: 60_000 }, (_, i) => `${i + 1}`), last];
      const rows = await grid(`key_dsa,x\n${values.join(",a\n")},a`);
      expect(rows.map(([first]) => first).join()).toBe(["key_dsa_2", ...values].join());
    }
  });
});

describe("what cannot be read is named", () => {
  test.each([
    ["", /in.txt: The file is empty/],
    ["\ufeff \n\r\n", /in.txt: The file is empty/],
    [Buffer.from("\x7fELF\x02\x01\x01\0\0\0\0\0", "latin1"), /not a text file/],
    [Buffer.from("d0cf11e0a1b11ae1", "hex"), /an .xls workbook/],
    [gzipSync(CLEAN).subarray(0, 30), /cut short/],
    [`a,b\n1,${"x".repeat(2 ** 20 + 1)}`, /line 2: A field is longer than the limit of 1 MB/],
    ["x".repeat(40 * 2 ** 20), /line 1: The row is longer than the limit of 16 MB/],
    [`${"a,".repeat(10_000)}a\n`, /10,001 columns; the limit is 10,000/],
    [
      Buffer.concat([gzipSync(CLEAN), ...Array(9000).fill(gzipSync(`${" ".repeat(999)}\n`.repeat(1000)))]),
      /200 times its size/,
    ],
  ])("%#", async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  test("a missing file and a folder", async () => {
    const folder = scratch();
    await expect(readDataset(join(folder, "x.csv"), {})).rejects.toThrow(/x.csv: There is no such file/);
    await expect(readDataset(folder, {})).rejects.toThrow(`${folder}: This is a folder`);
  });
});

test("progress adds up to the file's size", async () => {
  let total = 0;
  await readDataset(fileOf(filler(50_000)), {}, (bytes) => (total += bytes));
  expect(total).toBe(700_000);
});

test("separators by name", () => {
  expect(["", "TAB", "\\t", "\t", "space", " ", " ; ", '";"', "§"].map(parseSeparator)).toEqual([
    undefined,
    "\t",
    "\t",
    "\t",
    " ",
    " ",
    ";",
    ";",
    "§",
  ]);
  for (const nonsense of [";;", '"', "\n", "constructor"])
    expect(() => parseSeparator(nonsense)).toThrow(/cannot be a separator/);
});
