import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  cellOf,
  type Column,
  columnOf,
  DEFAULT_MISSING,
  pickRows,
} from "../../../src/engine/columns/dataset.ts";
import { InputError } from "../../../src/engine/errors.ts";
import { formatChecker, type FormatRule, inaccurateValues } from "../../../src/engine/prepare/check.ts";
import { type Convert, convertPresent } from "../../../src/engine/prepare/convert.ts";
import { mergeColumns } from "../../../src/engine/prepare/merge.ts";
import { splitValue } from "../../../src/engine/prepare/parse.ts";
import { repairer } from "../../../src/engine/prepare/repair.ts";
import { standardizer } from "../../../src/engine/prepare/standardize.ts";

const cells = (column: Column) => Array.from(column.codes, (_, row) => cellOf(column, row));
const converted = (values: string[], convert: Convert) =>
  cells(convertPresent(columnOf("x", values), DEFAULT_MISSING, convert));

describe("Field Standardization", () => {
  test.each([
    [{ removeSpaces: true }, "DE  LA\u00a0CRUZ", "DELACRUZ"],
    [{ removeSpecial: true }, "D'ANGELO-ROSSI (JR.) 2", "DANGELOROSSI JR 2"],
    [{ removeCharacters: "]^😀" }, "a]b^c😀😁", "abc😁"],
    [{ letterCase: "upper" }, "Müller", "MÜLLER"],
    [{ letterCase: "lower", foldAccents: true }, "MÜLLER Søren", "muller soren"],
    [{ date: { from: "DD/MM/YYYY", to: "YYYY-MM-DD" } }, "05/03/1987", "1987-03-05"],
    [{ date: { from: "DD/MM/YYYY", to: "YYYY-MM-DD" } }, "31/02/1987", ""],
    [{ removeSpecial: true }, "- 00123", "00123"],
  ] as const)("%j turns %s into %j", (tasks, before, after) => {
    expect(converted([before], standardizer(tasks))).toEqual([after]);
  });

  test("letters of every script survive, and accents fold only on request", () => {
    const names = ["Иванов", "王", "Müller", "शर्मा", "مُحَمَّد", "ガク", "𠮷田", "Андрей", "김"];
    const all = { removeSpaces: true, removeSpecial: true, removeCharacters: "-" };
    expect(converted(names, standardizer(all))).toEqual(names.map((name) => name.normalize("NFC")));
    expect(converted(names, standardizer({ ...all, foldAccents: true }))).toEqual(
      names.map((name) => name.normalize("NFC").replace("ü", "u")),
    );
  });

  test("missing values stay as they were written", () => {
    const tasks = standardizer({ removeSpecial: true, letterCase: "lower" });
    expect(converted(["N/A", "", "\\N", "NULL", "A/B"], tasks)).toEqual(["N/A", "", "\\N", "NULL", "ab"]);
  });
});

test("Fields Merge equals a row-by-row join", () => {
  const value = fc.constantFrom("", "NA", "A", "B", "AB", "é");
  const equal = (rows: string[][], filler: string, skipMissing: boolean) => {
    const columns = [0, 1, 2].map((index) =>
      columnOf(
        "",
        rows.map((row) => row[index]),
      ),
    );
    const expected = rows.map((row) => {
      const present = row.filter((part) => part !== "" && part !== "NA");
      return skipMissing || present.length === 3 ? present.join(filler) : "";
    });
    expect(cells(mergeColumns(columns, DEFAULT_MISSING, { filler, skipMissing }))).toEqual(expected);
  };
  const rows = fc.array(fc.tuple(value, value, value), { size: "medium" });
  fc.assert(fc.property(rows, fc.constantFrom("", " ", "--"), fc.boolean(), equal), { seed: 1 });
});

test.each([
  ["𠮷田太郎", 1, "start", ["𠮷", "田太郎"]],
  ["19870305", 2, "end", ["198703", "05"]],
  ["AB", 5, "start", ["AB", ""]],
  ["AB", 5, "end", ["", "AB"]],
  ["VIA ROMA 12", " ", "start", ["VIA", "ROMA 12"]],
  ["VIA ROMA 12", " ", "end", ["VIA ROMA", "12"]],
  ["ROSSI", ", ", "start", ["ROSSI", ""]],
  ["ROSSI", ".", "end", ["", "ROSSI"]],
] as const)("Field Parse cuts %s at %j from the %s", (value, at, from, parts) => {
  expect(splitValue(value, { at, from })).toEqual(parts);
});

test("Inaccuracy Repair replaces once, and refuses two corrections of one value", () => {
  const repair = repairer([
    ["FRANC", "FRANCE"],
    ["FRANCE", "FR"],
    ["FRANC", "FRANCE"],
    ["NA", "NAMIBIA"],
  ]);
  expect(converted(["FRANC", "constructor", "NA"], repair)).toEqual(["FRANCE", "constructor", "NA"]);
  expect(() =>
    repairer([
      ["X", "A"],
      ["X", "B"],
    ]),
  ).toThrow('"X" is corrected both to "A" and to "B"');
});

describe("Check Format", () => {
  const failing = async (values: string[], rule: FormatRule) =>
    inaccurateValues(columnOf("x", values), DEFAULT_MISSING, await formatChecker(rule));

  test("lists each inaccurate value once, and no missing one", async () => {
    const values = ["31/02/2000", "NA", "", "29/02/2000", "31/02/2000", "2000-01-01"];
    expect(await failing(values, { dateFormat: "DD/MM/YYYY" })).toEqual([
      { value: "2000-01-01", count: 1 },
      { value: "31/02/2000", count: 2 },
    ]);
  });

  test("a length is in characters, and a pattern covers the whole value", async () => {
    expect(await failing(["𠮷田", "ABC"], { length: 2 })).toEqual([{ value: "ABC", count: 1 }]);
    expect(await failing(["Иванов", "12", "A1"], { pattern: "\\p{L}+|\\d+" })).toEqual([
      { value: "A1", count: 1 },
    ]);
  });

  test("values of records that were left out are not listed", async () => {
    const whole = { keys: Int32Array.of(1, 2), columns: [columnOf("x", ["BAD", "OK"])] };
    const [column] = pickRows(whole, Int32Array.of(1)).columns;
    expect(inaccurateValues(column, [], await formatChecker({ length: 2 }))).toEqual([]);
  });

  test("a pattern that makes a backtracking engine hang is answered", async () => {
    expect(await failing([`${"a".repeat(5000)}!`, "aab"], { pattern: "(a+)+b" })).toHaveLength(1);
  });

  test.each(["(", "(a)\\1", "(?=a)b", "(a{999}){999}", "a{999}".repeat(9), "a".repeat(501)])(
    "the pattern %s is refused",
    async (pattern) => {
      await expect(formatChecker({ pattern })).rejects.toThrow(InputError);
    },
  );
});
