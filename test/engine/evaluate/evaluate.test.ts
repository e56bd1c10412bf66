import fc from "fast-check";
import { expect, test } from "vitest";
import { blockingRecall, evaluateClusters, evaluateLinks } from "../../../src/engine/evaluate/evaluate.ts";
import { allPairs, filesOf, isMissing, lay, linkageOf, pairsOf } from "../space/linkages.ts";

const column = (values: string[]) => values.map((x) => [x, "", ""]);
const links = (a: number[], b: number[]) => ({ a: Int32Array.from(a), b: Int32Array.from(b) });

test("a true pair that is no link is a miss, and two missing identifiers are no true pair", () => {
  const truth = linkageOf({ a: column(["1", "2", "3", ""]), b: column(["1", "2", "2", "3", ""]) }).variable(
    "x",
  );
  expect(evaluateLinks(links([0, 3], [0, 4]), truth, false)).toEqual({
    truePairs: 4,
    links: 2,
    trueLinks: 1,
    precision: 1 / 2,
    recall: 1 / 4,
    f1: 1 / 3,
  });
});

test("with no links and no true pairs every figure is 0", async () => {
  const files = { a: column(["1", "2"]) };
  const truth = linkageOf(files).variable("x");
  expect(Object.values(evaluateLinks(links([], []), truth, true))).toEqual([0, 0, 0, 0, 0, 0]);
  expect(blockingRecall((await lay("Cross Product", files)).layout, truth)).toBe(0);
});

test("every pair inside a cluster is a link", () => {
  const truth = linkageOf({ a: column(["1", "1", "1", "2", "2", "", ""]) }).variable("x");
  expect(evaluateClusters(Int32Array.of(0, 0, 0, 0, 4, 5, 5), truth)).toEqual({
    truePairs: 4,
    links: 7,
    trueLinks: 3,
    precision: 3 / 7,
    recall: 3 / 4,
    f1: 6 / 11,
  });
});

test.each(["Cross Product", "Blocking", "Multi-pass Blocking", "Sorted Neighborhood"])(
  "the blocking recall of %s is the share of the true pairs among its pairs",
  async (method) => {
    const settings = {
      blockKey: ["y"],
      sortKey: ["y"],
      window: 4,
      passes: [[{ variable: "y" }], [{ variable: "z" }]],
    };
    const property = fc.asyncProperty(filesOf(fc.constantFrom(..."abcd"), 20), async (files) => {
      const { layout } = await lay(method, files, settings);
      const isTrue = ({ a, b }: { a: number; b: number }) =>
        !isMissing(files.a[a][0]) && files.a[a][0] === (files.b ?? files.a)[b][0];
      const expected = pairsOf(layout).filter(isTrue).length / allPairs(files).filter(isTrue).length || 0;
      expect(blockingRecall(layout, linkageOf(files).variable("x"))).toBe(expected);
    });
    await fc.assert(property, { seed: 1 });
  },
);
