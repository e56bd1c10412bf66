import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { hasShared, shared } from "../../support/shared.ts";
import { read } from "./support.ts";

const open = (name: string) => read(readFileSync(shared("files", name)));

describe.skipIf(!hasShared && !existsSync(shared("files")))("files that other programs wrote", () => {
  test("locale_general.xlsx", async () => {
    const ids = (await open("locale_general.xlsx")).grid.slice(1).map(([, id]) => id);
    expect(ids).toEqual(Array.from({ length: 100 }, (_, i) => String(198502031001 + i)));
  });

  test("formats.xlsx", async () => {
    const rows = (await open("formats.xlsx")).grid.slice(1);
    expect(rows).toHaveLength(89);
    const converted: Record<string, string> = {
      "31081": "1985-02-03",
      "31081.5": "1985-02-03 12:00:00",
      "31081.9999999": "1985-02-03 23:59:59",
      "0.5": "12:00:00",
      "0": "1899-12-30",
      "-1": "1899-12-29",
      "-18000": "1850-09-18",
    };
    const padded: Record<string, string> = {
      "123": "00123",
      "12345678": "012-34-5678",
      "1234": "00000-1234",
      "612345678": "06 12 34 56 78",
      "1234567890": "012.345.678-90",
      "1234567890123456": "01234567890123456",
      "12": "0 012",
    };
    // The dates and times begin with the 30th row.
    for (const [index, [format, stored, cell]] of rows.entries()) {
      const number = /^f=0(0|#|\\ 0)/.test(format) ? padded[stored] : stored;
      expect(cell, format).toBe(index < 29 ? number : converted[stored]);
    }
  });

  test("inlineStr.xlsx", async () => {
    expect((await open("inlineStr.xlsx")).grid[1][3]).toBe("1.");
  });

  test("deaths.xlsx", async () => {
    const { grid, notes } = await open("deaths.xlsx");
    expect([grid.length, grid[0][0], grid[1][0], grid[10][0]]).toEqual([
      11,
      "Name",
      "David Bowie",
      "George Michael",
    ]);
    expect(notes).toMatch(/4 rows of notes below[^]*header is on line 5/);
  });

  test("Parquet", async () => {
    expect((await open("lz_emptycol.parquet")).grid.slice(1).join(" ")).toBe("Rossi, Bianchi, Verdi,");
    expect((await open("duck_interval.parquet")).grid[1][0]).toBe("Rossi");
    const { grid, notes } = await open("crs-default.parquet");
    expect(grid[0]).toEqual(["wkt"]);
    expect(notes).toContain('left out: "geometry"');
  });
});
