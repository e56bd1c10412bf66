import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { table } from "../support/cli.ts";
import { linked, linkedAutomatically, training, viewing } from "./projects.ts";

const [A, B] = ["a", "b"].map(
  (side) => parse(training(side), { columns: true, delimiter: ";" }) as Record<string, string>[],
);
const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);
const having = (rows: typeof A, name: string, value: string) =>
  rows.filter((row) => row[name] === value).length;

test("completeness, frequencies and block sizes are those of the files", async () => {
  const { ask } = await viewing(linked({ Method: "Blocking Union", BKey: "STREET" }));
  const name = (await ask("variables")).find(({ variable, file }) => variable === "NAME" && file === "A");
  const counts = [...new Set(A.map((row) => row.NAME))]
    .filter(Boolean)
    .map((value) => having(A, "NAME", value));
  expect(name).toMatchObject({ completeness: sum(counts) / A.length, categories: counts.length });
  expect(name.commonest[0].count).toBe(Math.max(...counts));
  expect(having(A, "NAME", name.commonest[0].value)).toBe(Math.max(...counts));

  const pairsOf = (street: string) => having(A, "STREET", street) * having(B, "STREET", street);
  const blocks = [...new Set(A.map((row) => row.STREET))].map(pairsOf).filter(Boolean);
  const [pass] = (await ask("space")).passes;
  expect(pass).toMatchObject({ key: "STREET", blocks: blocks.length, pairs: sum(blocks) });
  for (const size of pass.sizes)
    expect(size.blocks).toBe(blocks.filter((pairs) => pairs >= size.from && pairs <= size.to).length);
  expect(pairsOf(pass.largest[0].name)).toBe(Math.max(...blocks));
});

test("a pass adds the pairs and the matches that no earlier pass has", async () => {
  const project = linked({ Method: "Multi-pass Blocking", BKey: "STREET;SURNAME" });
  const equal = (x: string, y: string) => x !== "" && x === y;
  const passOf = (a: (typeof A)[0], b: (typeof A)[0]) =>
    ["STREET", "SURNAME"].findIndex((key) => equal(a[key], b[key]));
  const pairs = A.flatMap((a) => B.map((b) => passOf(a, b)));
  const matches = table(project, "matchtable").map(({ key_dsa, key_dsb }) =>
    passOf(A[+key_dsa - 1], B[+key_dsb - 1]),
  );
  const count = (passes: number[], pass: number) => passes.filter((one) => one === pass).length;
  expect((await (await viewing(project)).ask("space")).additions).toMatchObject(
    [0, 1].map((pass) => ({ pairs: count(pairs, pass), matches: count(matches, pass) })),
  );
});

test("the weight distribution holds every pair once, in the band that the result gives it", async () => {
  const project = linked({ "1to1": "", TU: 0.3 });
  const { weights } = await (await viewing(project)).ask("model");
  const inBand = (name: string) => sum(weights.filter(({ band }) => band === name).map(({ pairs }) => pairs));
  expect(sum(weights.map(({ pairs }) => pairs))).toBe(A.length * B.length);
  expect(inBand("match")).toBe(table(project, "matchtable").length);
  expect(inBand("possible")).toBe(table(project, "possiblematchtable").length);
});

test("the accuracy curve scores the stored matches from each threshold up", async () => {
  const project = linked({ TU: 0.5, TM: 0.5 });
  const matches = table(project, "matchtable");
  const truePairs = sum(A.map((row) => having(B, "IDENTIFIER", row.IDENTIFIER)));
  const { curve } = await (await viewing(project, { truth: "identifier" })).ask("accuracy");
  expect(curve.length).toBeGreaterThan(5);
  for (const { p, precision, recall } of curve) {
    const links = matches.filter((row) => Number(row.p_post) >= p);
    const correct = links.filter((row) => row.dsa_IDENTIFIER === row.dsb_IDENTIFIER).length;
    expect([precision, recall]).toEqual([correct / links.length, correct / truePairs]);
  }
});

test("the pages list each pair once, weakest first, with a waterfall that ends at its probability", async () => {
  const project = linked({ TU: 0.5 });
  const { ask } = await viewing(project);
  const { pages } = await ask("pairs");
  const pairs = [];
  for (let page = 0; page < pages; page++) pairs.push(...(await ask("pairs", { page })).pairs);
  const stored = { match: table(project, "matchtable"), possible: table(project, "possiblematchtable") };
  const expected = Object.entries(stored).flatMap(([band, rows]) =>
    rows.map((row) => `${band} ${row.key_dsa} ${row.key_dsb}`),
  );
  expect(pairs.map(({ band, records: { a, b } }) => `${band} ${a.key} ${b.key}`).sort()).toEqual(
    expected.sort(),
  );
  expect(pairs.map(({ p }) => p)).toEqual(pairs.map(({ p }) => p).sort((x, y) => x - y));
  for (const { waterfall, p } of pairs) {
    expect(waterfall.map(({ label }) => label).slice(1)).toEqual(["SURNAME", "NAME", "LASTCODE", "NUMCODE"]);
    expect(1 / (1 + 2 ** -waterfall.at(-1).to)).toBeCloseTo(p, 9);
  }
  expect((await ask("pairs", { page: 1e6 })).page).toBe(pages - 1);
});

test("where candidates compete, the waterfall still ends at the pair's probability", async () => {
  const { ask } = await viewing(linkedAutomatically());
  const { pairs } = await ask("pairs");
  for (const { waterfall, p } of pairs) {
    const { label, to } = waterfall.at(-1);
    const gap = Math.abs(1 / (1 + 2 ** -to) - p);
    // p_post has six decimals. Competition worth under 0.05 bits gets no bar, and a bit moves p by p (1 - p) ln 2.
    expect(gap).toBeLessThan(1.1e-6 + (label === "Competition" ? 0 : 0.051 * Math.LN2 * p * (1 - p)));
  }
  expect(pairs.map(({ waterfall }) => waterfall.at(-1).label)).toContain("Competition");
  expect(await ask("preview", { unmatch: 0, match: 0.6 })).toMatchObject({ basis: "approximate" });
  expect((await ask("preview", { unmatch: 0.1, match: 0.4 })).refusal).toContain("two rivals");
});

test("a search finds each word within a value or as a key, whatever its case and accents", async () => {
  const file = "NAME;TOWN\nMüller;AB\nИванов;CD\nMULLERSON;ABCD\nO'Neil;\n";
  const { ask } = await viewing(linked({ Rule: "Equality[NAME]" }, { "a.csv": file, "b.csv": file }));
  const found = async (search: string) =>
    (await ask("pairs", { search })).pairs.map(({ records }) => records.a.key);
  expect(await found("muller")).toEqual([1, 3]);
  expect(await found(" MÜLLER  cd ")).toEqual([3]);
  expect(await found("иван")).toEqual([2]);
  // The first two towns spell it too, end to end.
  expect(await found("bc")).toEqual([3]);
  expect(await found("4")).toEqual([4]);
  expect(await found(".*")).toEqual([]);
});

test("a large project without its cache is not compared again", async () => {
  const copies = (side: string) => training(side) + training(side).replace(/^.*\n/, "").repeat(11);
  const project = linked(
    { "1to1": "", TM: 0.99999, TU: 0.99999 },
    { "a.csv": copies("a"), "b.csv": copies("b") },
  );
  const asked = { unmatch: 0.99999, match: 0.99999 };
  const matches = table(project, "matchtable").length;
  expect(await (await viewing(project)).ask("preview", asked)).toMatchObject({ basis: "all", matches });
  rmSync(join(project, ".cache"), { recursive: true });
  expect(await (await viewing(project)).ask("preview", asked)).toMatchObject({ basis: "unreduced", matches });
  expect(existsSync(join(project, ".cache"))).toBe(false);
});
