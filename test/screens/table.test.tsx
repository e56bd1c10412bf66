import stringWidth from "string-width";
import { expect, test } from "vitest";
import { distinctRecords, smallProject } from "../support/review.ts";
import { KEY, launch } from "./harness.tsx";

async function showing(name: string, files: Record<string, string>, keys = {}) {
  const app = await launch({ project: smallProject(keys, files).path });
  await app.command("table display");
  await app.press(`/${name}\r`);
  return app;
}

const current = (frame: string) =>
  frame
    .split("\n")
    .find((line) => line.startsWith(" ›"))!
    .replace(/\s+/g, " ");

test("the grid scrolls, jumps and searches both ways, and Esc returns to the list", async () => {
  const app = await showing("dsa", { "a.csv": distinctRecords(5000) });
  expect(current(await app.press("jj", KEY.pageDown))).toContain("N21 ");
  expect(current(await app.press(KEY.end))).toContain("5,000 │ 5000 │ N5000");
  expect(await app.press("g", "5001\r")).toContain("from 1 to 5,000");
  expect(current(await app.press("g", "1,234\r"))).toContain("N1234");
  expect(current(await app.press("/", "t499\r"))).toContain("›T4990");
  expect(current(await app.press("N"))).toContain("›T499 ");
  expect(await app.press("N")).toMatch(/›T4999[^]*went on from the bottom/);
  expect(await app.press("/", "nobody\r")).toContain('No row has "nobody"');
  expect(await app.press(KEY.escape)).toMatch(/Table Display[^]*5,000 rows/);
});

test("wide characters line up, control characters do not pass, and Enter shows a row whole", async () => {
  const a = `NAME,TOWN,YEAR\n山田太郎,東京,1\nZoe\u0301 👩‍🔬,"A\nB\x1b[31m",2\n${"long ".repeat(30)}tail,Roma,3\n`;
  const app = await showing("dsa", { "a.csv": a });
  const rows = app.frame().split("\n").slice(2, 6);
  expect(new Set(rows.map((row) => stringWidth(row.slice(0, row.lastIndexOf("│"))))).size).toBe(1);
  expect(rows[2]).toContain("A B?[31m");
  expect(await app.press(KEY.end, KEY.enter)).toMatch(/tail[^]*TOWN: Roma/);
});

test("columns scroll, and a search brings its column into view", async () => {
  const names = Array.from({ length: 40 }, (_, i) => `COLUMN${i + 1}`);
  const a = `NAME,TOWN,YEAR,${names}\nA,B,1,${names.map((_, i) => `v${i + 1}`)}\n`;
  const app = await showing("dsa", { "a.csv": a });
  expect(await app.press(KEY.right)).toContain("← columns 2-");
  expect(await app.press(">", KEY.right)).toContain("COLUMN40");
  expect(await app.press("<", "/", "v25\r")).toContain("›v25");
});

test("the unmatch table is read where it is shown, and searched a stretch at a time", async () => {
  const records = distinctRecords(1100);
  const app = await showing("unmatch", { "a.csv": records, "b.csv": records });
  expect(current(app.frame())).toContain("│ N1 │ N2 │");
  // Each record of A has 1,099 pairs that are no match.
  expect(current(await app.press(KEY.end))).toMatch(/1,208,900 │ \S+ │ N1100 │ N1099 │/);
  expect(current(await app.press("g", "1154000\r"))).toContain("│ N1051 │ N50 │");
  expect(await app.press(KEY.home, "/", "nobody\r")).toMatch(/Row 500,000 of[^]*Press n to search on/);
  expect(await app.press(KEY.home, "/", "n1100\r")).toContain("Row 1,099 of");
});

test("an empty table shows its columns", async () => {
  const app = await showing("possible", {}, { TU: 0.95 });
  expect(await app.press(KEY.end, KEY.enter, "/", "x\r")).toMatch(/p_post │ dsa_NAME │ dsb_NAME[^]*No rows/);
});
