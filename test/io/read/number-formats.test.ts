import { expect, test } from "vitest";
import { grid } from "./support.ts";
import { row, text, workbook } from "./workbook.ts";

/** A number under a pattern, or under the built-in format of an id. */
async function cell(format: string | number, stored: string | number) {
  const custom = `<numFmts><numFmt numFmtId="164" formatCode='${format}'/></numFmts>`.replace("<=", "&lt;=");
  const styles = `${custom}<cellXfs><xf numFmtId="${typeof format === "number" ? format : 164}"/></cellXfs>`;
  return (await grid(workbook({ Data: row(text("x")) + row(`<c><v>${stored}</v></c>`) }, { styles })))[1][0];
}

// Day 36526 is 1 January 2000.
const at = (seconds: number) => 36526 + seconds / 86400;

test.each([
  ["[$-1010409]General", 200001019999, "200001019999"],
  ["[$-10409]#,##0.00", 9876, "9876"],
  ["[$-10409]00000", 42, "00042"],
  ["[$-10409]0.00", 1.5, "1.50"],
  ["[Color10]#,##0", 7000, "7000"],
  ["[$€-1007]0000", 12, "0012"],
  ['0000\\ "€"', 12, "0012"],
  ['0\\ "kg";\\-0\\ "kg"', 8, "8"],
  ['0;0;"-"', 0, "0"],
  ['000;;"none"', 0, "000"],
  ["000;(000)", -5, "-005"],
  ["000", 1.5, "1.5"],
  ['"ID-"0000', 7, "ID-0007"],
  ["[<=99999]00000;00000\\-0000", 2134, "02134"],
  ["[<=99999]00000;00000\\-0000", 21341234, "02134-1234"],
  ["0#\\-##", 123, "01-23"],
  ["000000000000000000", "9007199254740993", "009007199254740993"],
  ["General", "1.234567890123456E+15", "1234567890123456"],
  ["0.00E+00", 123456789, "123456789"],
  ["Text", 36526, "36526"],
  ["Standard", 36526, "36526"],
  ["G/標準", 36526, "36526"],
  ['0 "days"', 36526, "36526"],
  ["0 d", 36526, "36526"],
  ['"unclosed', 5, "5"],
  ["[ENG][$-409]d\\-mmm\\-yy;@", 36526, "2000-01-01"],
  ["ว/ด/ปปปป", 36526, "2000-01-01"],
  ["yyyy-mm-dd hh:mm:ss.000000", at(3661.25), "2000-01-01 01:01:01.25"],
  ["[$-409]yyyy-mm-dd hh:mm:ss.000", at(0.007), "2000-01-01 00:00:00.007"],
  ["yyyy-mm-dd hh:mm:ss.000", at(86399.9999), "2000-01-02"],
  ["yyyy-MM-dd HH:mm:ss.SSS", at(1.5), "2000-01-01 00:00:01.5"],
  ["[$-F400]h:mm:ss\\ AM/PM", 0.25, "06:00:00"],
  ["mm:ss.00", 61.5 / 86400, "00:01:01.5"],
  ["h:mm", at(60), "2000-01-01 00:01:00"],
  ["h:mm", 1.5, "36:00:00"],
  ["[h]:mm", 400, "9600:00:00"],
])("%s on %s gives %s", async (format, stored, expected) => {
  expect(await cell(format, stored)).toBe(expected);
});

test.each([27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 77, 81])(
  "the built-in format %i gives a date",
  async (id) => expect(await cell(id, 36526)).toBe("2000-01-01"),
);

test.each([32, 33, 34, 35, 52, 53, 55, 56, 75, 76, 78, 79, 80])(
  "the built-in format %i gives a time",
  async (id) => expect(await cell(id, 0.75)).toBe("18:00:00"),
);

test("an inline string outranks the cell's value, in either order", async () => {
  const cells = ["<v>1.5</v><is><t>a</t></is>", "<is><t>b</t></is><v>2</v>", "<v>c</v>"];
  const rows = cells.map((inside) => row(`<c t="inlineStr">${inside}</c>`));
  expect((await grid(workbook({ Data: row(text("x")) + rows.join("") }))).flat()).toEqual([
    "x",
    "a",
    "b",
    "c",
  ]);
});
