import { expect, test } from "vitest";
import { generate } from "../../../bench/generate/index.ts";
import { type Form, inForm } from "../../../src/engine/prepare/forms.ts";
import { nearestInB, neighboursOf } from "../../../src/engine/space/neighbours.ts";
import { recordVectors } from "../../../src/engine/space/record-vectors.ts";
import { singleThread } from "../../../src/engine/worker-pool.ts";
import { type Files, lay, linkageOf, pairNames, pairsOf, threeThreads } from "./linkages.ts";

const column = (values: string[]) => values.map((value) => [value, "", ""]);
const settings = (form: Form, count: number) => ({ variables: [{ variable: "x", form }], count });

async function nearest(files: Files, form: Form, count = 1, pool = singleThread) {
  const { a, b } = await neighboursOf(linkageOf(files), settings(form, count), pool);
  return Array.from(a, (row, i) => `${row}-${b[i]}`);
}

test.each([
  ["words in another order", ["acme tools ltd", "bolt works ltd"], ["ltd works bolt", "tools acme"]],
  ["text read by OCR", ["northern railway", "southern gas"], ["s0uthern gas", "nortbern rai1way"]],
  ["a script without spaces", ["東京電気工業", "大阪製紙"], ["大阪製紙株式会社", "東京電氣工業"]],
  ["model numbers spaced otherwise", ["sony kp 36ip", "sony kp 48ip"], ["sony kp48ip", "sony kp36ip"]],
])("%s", async (_, a, b) => {
  expect(await nearest({ a: column(a), b: column(b) }, "words")).toEqual(["0-1", "1-0"]);
});

test("near amounts that share no digits are found", async () => {
  const amounts = Array.from({ length: 200 }, (_, i) => 1000 * (i + 1));
  const files = { a: column(amounts.map(String)), b: column(amounts.map((amount) => String(amount - 0.37))) };
  const found = await nearest(files, "number", 10);
  expect(amounts.filter((_, i) => found.includes(`${i}-${i}`)).length).toBeGreaterThan(180);
});

test("in one file a record is not its own neighbour, and a pair comes once", async () => {
  expect(
    await nearest({ a: column(["anna rossi", "hugo kuhn", "anna rosi", "hugo kuhne"]) }, "words"),
  ).toEqual(["0-2", "1-3"]);
});

test("the number of threads does not matter", async () => {
  const [a, b] = generate("firms", { size: 1500 }).map((file) =>
    column([...file.rows()].map((row) => row[1])),
  );
  expect(await nearest({ a, b }, "words", 5, threeThreads)).toEqual(await nearest({ a, b }, "words", 5));
});

test("Keys and Neighbours joins both, and a placeholder forms no key", async () => {
  const a = [
    ["anna rossi", "unknown", ""],
    ["hugo kuhn", "bern", ""],
    ["anna rosi", "rome", ""],
    ["zoe fox", "bern", ""],
    ["li wu", "unknown", ""],
  ];
  const { layout } = await lay(
    "Keys and Neighbours",
    { a },
    { passes: [[{ variable: "y" }]], neighbours: settings("words", 1) },
  );
  expect(pairNames(pairsOf(layout))).toEqual(["0-2", "1-3"]);
});

test.each([2, 40, 200])("the %i nearest are those that comparing with every record gives", async (count) => {
  const [a, b] = generate("firms", { size: 300 }).map((file) => [...file.rows()].map((row) => row[1]));
  const values = inForm(linkageOf({ a: column(a), b: column(b) }).variable("x"), "words");
  const formed = [{ values, form: "words" as const }];
  const vectors = recordVectors(formed, 1 << 18);
  const [inA, inB] = [vectors.a, vectors.b].map(({ starts, indexes, weights }) =>
    Array.from(starts.subarray(1), (end, row) => {
      const own = weights.subarray(starts[row], end);
      return new Map(Array.from(own, (weight, k) => [indexes[starts[row] + k], weight]));
    }),
  );
  const found = await nearestInB(formed, count, singleThread);
  inA.forEach((x, row) => {
    const products = inB.map((y) => [...x].reduce((sum, [token, own]) => sum + own * (y.get(token) ?? 0), 0));
    const best = (some: number[]) => some.sort((p, q) => q - p).map((product) => product.toFixed(6));
    const partners = [...found.b.filter((_, i) => found.a[i] === row)];
    expect(best(partners.map((partner) => products[partner]))).toEqual(
      best(products.filter((product) => product > 0)).slice(0, count),
    );
  });
});
