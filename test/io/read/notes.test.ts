import { describe, expect, test } from "vitest";
import { previewFile, readRows } from "../../../src/io/read/files.ts";
import { fileOf, read } from "./support.ts";
import { sheetOf } from "./workbook.ts";

const HEADER = "name,town,age,born";
const RECORDS = ["Ann Lee,Rome,41,1985-02-03", "Bo Li,Pisa,36,1990-11-30", "Cy Ode,Bari,70,1956-01-09"];
const cellsOf = (lines: string[]) =>
  lines.filter(Boolean).map((line) => [...line.split(","), "", "", ""].slice(0, 4));

describe.each([
  ["text", (lines: string[]) => lines.join("\n")],
  ["a sheet", sheetOf],
])("the row under the header of %s", (_, make) => {
  test.each([
    ",,kg,",
    ",,(years),yyyy-mm-dd",
    ",,EUR,",
    ",,[cm],",
    ",,%,",
    ",,,DD/MM/YYYY",
    ",,anni,gg/mm/aaaa",
    "-,-,kg/m²,-",
    "Unit,,1000 €,",
    "(in full),(of birth),in years,",
    "text,text,mmol/L,date",
  ])("%s is skipped, and keeps its number", async (units) => {
    const result = await read(make([HEADER, units, ...RECORDS]));
    expect(result.grid).toEqual(cellsOf([HEADER, ...RECORDS]));
    expect(result.keys).toEqual([2, 3, 4]);
    expect(result.notes).toBe("Skipped a row of units on line 2. The first record is number 2.");
  });

  test.each([
    ["Di Wu,Como,unknown,unknown", false],
    ["Di Wu,Como,NA,NA", false],
    ["NA,NA,NA,NA", false],
    ["Di Wu,Como,4O,1985-O2-03", false],
    ["Di Wu,,,", false],
    ["Day,Ha,,", false],
    [",,70 kg,", false],
    [",,(35),", false],
    ["(unknown),(unknown),(unknown),", false],
    ["[redacted],[redacted],[redacted],", true],
    ["Di Wu,Como,years,", true],
    ["Di Wu,Como,41,yyyy-mm-dd", true],
    ["Min,,kg,", true],
    [",,m,", true],
  ])("%s is kept", async (first, doubtful) => {
    const result = await read(make([HEADER, first, ...RECORDS]));
    expect(result.grid).toEqual(cellsOf([HEADER, first, ...RECORDS]));
    expect(result.keys).toEqual([1, 2, 3, 4]);
    expect(result.notes.includes("Line 2 may be a row of units")).toBe(doubtful);
  });

  test("is skipped under a title and in a preview, but not in a side file", async () => {
    const path = fileOf(make(["Extract of May", HEADER, ",,kg,", ...RECORDS]));
    expect((await previewFile(path, {}, 1)).rows).toEqual(cellsOf([RECORDS[0]]));
    expect((await readRows(path, {}, true)).rows).toHaveLength(4);
  });
});

describe("notes above a sheet's table", () => {
  test.each([
    [["Deaths", "made by,,,the office", "do,not,,edit"]],
    [[",,,Confidential", ",Register of May"]],
    [["Report:,Deaths,in May", "Exported:,2020-05-01", ""]],
  ])("%j are skipped", async (notes) => {
    const result = await read(sheetOf([...notes, HEADER, ...RECORDS]));
    expect(result.grid).toEqual(cellsOf([HEADER, ...RECORDS]));
    expect(result.notes).toContain(`the header is on line ${notes.length + 1}.`);
  });

  test("are skipped above words alone, and above a defined table", async () => {
    const words = ["a,b,c,d", "e,f,g,h", "i,j,k,l"];
    expect((await read(sheetOf([",,,Draft", ...words]))).grid).toEqual(cellsOf(words));
    const years = ["name,town,2019,2020", "Ann,Rome,1,2", "Bo,Pisa,3,4"];
    expect((await read(sheetOf(["Counts,,,Draft", ...years], "A2:D4"))).grid).toEqual(cellsOf(years));
  });

  test.each([
    [["name,,age,born", "Di Wu,Como,forty,May", ...RECORDS]],
    [["name,,,born", "Di Wu,Como,unknown,unknown", ...RECORDS]],
    [["name,,,town", "", "a,b,c,d", "e,f,g,h", "i,j,k,l"]],
  ])("a header with gaps is no note: %j", async (lines) => {
    expect((await read(sheetOf(lines))).grid.slice(1)).toEqual(cellsOf(lines.slice(1)));
  });
});

describe.each([1, 1000])("under %i times three records", (times) => {
  const table = [HEADER, ...Array.from({ length: times }, () => RECORDS).flat()];

  test.each([
    [["Source: the register"]],
    [["Source:,Istat"]],
    [["* provisional figures", "Town hall"]],
    [["", "Ages are as given at the interview"]],
    [["All ages are in completed years."]],
    [["", "Notes", "Ages are as given at the interview"]],
    [[",,ages were not checked"]],
  ])("%j is skipped", async (notes) => {
    const result = await read(sheetOf([...table, ...notes]));
    expect(result.grid).toEqual(cellsOf(table));
    expect(result.notes).toContain(
      `below the table, from line ${table.length + notes.findIndex(Boolean) + 1}.`,
    );
  });

  test.each([
    [["Di Wu"]],
    [["", "Di Wu"]],
    [["", "Maria de los Angeles de la Cruz"]],
    [["Society for the protection of birds"]],
    [["John Smith Jr."]],
    [["Di Wu,Como", ",,unknown"]],
    [["Note: added later", "Di Wu,Como"]],
  ])("%j is kept and pointed out", async (last) => {
    const result = await read(sheetOf([...table, ...last]));
    expect(result.grid).toEqual(cellsOf([...table, ...last]));
    expect(result.notes).toMatch(/Kept \d nearly empty rows? at the end/);
  });

  test("a record with only a name stays above a note, and a note stays above a record", async () => {
    for (const gap of [[], [""]]) {
      const result = await read(sheetOf([...table, ...gap, "Di Wu", "Source: the register"]));
      expect(result.grid).toEqual(cellsOf([...table, "Di Wu"]));
    }
    const lines = [...table, "Source: the register", ...RECORDS];
    expect((await read(sheetOf(lines))).grid).toEqual(cellsOf(lines));
  });

  test("the end of a defined table sets the notes apart", async () => {
    const lines = [...table, "Ages", ",are as given at the interview", ",,,only"];
    expect((await read(sheetOf(lines, `A1:D${table.length}`))).grid).toEqual(cellsOf(table));
    const added = [...table, "Di Wu"];
    expect((await read(sheetOf(added, `A1:D${table.length}`))).grid).toEqual(cellsOf(added));
  });
});
