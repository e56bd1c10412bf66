import { expect, test } from "vitest";
import { generate } from "../../../bench/generate/index.ts";
import type { NeighbourSettings } from "../../../src/engine/space/method.ts";
import { lookupsFor, neighboursOf } from "../../../src/engine/space/neighbours.ts";
import { distinctPairs } from "../../../src/engine/space/pair-list.ts";
import { singleThread } from "../../../src/engine/worker-pool.ts";
import { type Files, linkageOf, NAMES, threeThreads } from "./linkages.ts";

async function nearest(
  files: Files,
  count: number,
  lookups: NeighbourSettings["lookups"] = ["forest"],
  pool = singleThread,
) {
  const variables = NAMES.map((variable) => ({ variable, form: "words" as const }));
  const { a, b } = await neighboursOf(linkageOf(files), { variables, count, lookups }, pool);
  return Array.from(a, (row, i) => [row, b[i]]);
}

const column = (...values: string[]) => values.map((value) => [value, "", ""]);
const named = (pairs: number[][]) => pairs.map((pair) => pair.join("-"));

const firms = generate("firms", { size: 2000 }).map((file) => [...file.rows()]);
const [a, b] = firms.map((rows) => rows.map((row) => row.slice(1, 4)));

test("each record finds the one like it, and one with no value finds none", async () => {
  const files = {
    a: column("northern railway", "", "東京電気工業", "acme tools ltd"),
    b: column("tools acme", "東京電氣工業", "", "nortbern rai1way"),
  };
  expect(named(await nearest(files, 1))).toEqual(["0-3", "2-1", "3-0"]);
  expect(await nearest({ a: column(""), b: column("") }, 1)).toEqual([]);
});

test("in one file a record is not its own neighbour, and a pair comes once", async () => {
  const files = { a: column("anna rossi", "hugo kuhn", "anna rosi", "hugo kuhne") };
  expect(named(await nearest(files, 1))).toEqual(["0-2", "1-3"]);
});

test("three neighbours hold nearly all the true pairs", async () => {
  const found = (await nearest({ a, b }, 3)).filter(([x, y]) => firms[0][x][0] === firms[1][y][0]);
  // The files have 70% of their firms in common.
  expect(found.length).toBeGreaterThan(0.99 * 1400);
});

test("neither the number of threads nor the order of the rows matters", async () => {
  const pairs = await nearest({ a, b }, 3);
  expect(await nearest({ a, b }, 3, ["forest"], threeThreads)).toEqual(pairs);
  const reversed = await nearest({ a: a.toReversed(), b: b.toReversed() }, 3);
  expect(reversed.map(([x, y]) => [a.length - 1 - x, b.length - 1 - y]).reverse()).toEqual(pairs);
});

test("of a short list and a long file, only the list looks for neighbours", async () => {
  expect(await nearest({ a: a.slice(0, 20), b }, 3)).toHaveLength(60);
  expect(await nearest({ a, b: b.slice(0, 20) }, 3)).toHaveLength(60);
});

test("both lookups together give what either does", async () => {
  const [index, forest] = [await nearest({ a, b }, 2, ["index"]), await nearest({ a, b }, 2)];
  const both = named(await nearest({ a, b }, 2, ["index", "forest"]));
  expect(both.sort()).toEqual([...new Set(named([...index, ...forest]))].sort());
  expect(both.length).toBeGreaterThan(Math.max(index.length, forest.length));
});

test("the forest joins the index as the files grow, and then replaces it", () => {
  expect([30_000, 40_000, 200_000, 210_000].map((records) => lookupsFor(records ** 2))).toEqual([
    ["index"],
    ["index", "forest"],
    ["index", "forest"],
    ["forest"],
  ]);
});

test.each(["index", "forest"] as const)(
  "the nearer half of six by the %s are its three nearest",
  async (lookup) => {
    const files = { a: a.slice(0, 40), b: b.slice(0, 300) };
    const variables = NAMES.map((variable) => ({ variable, form: "words" as const }));
    const { nearer } = await neighboursOf(
      linkageOf(files),
      { variables, count: 6, lookups: [lookup] },
      threeThreads,
    );
    const half = distinctPairs(...nearer);
    expect(Array.from(half.a, (row, i) => [row, half.b[i]])).toEqual(await nearest(files, 3, [lookup]));
    expect(half.a).toHaveLength(120);
  },
);
