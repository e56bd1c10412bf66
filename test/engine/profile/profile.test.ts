import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { generate } from "../../../bench/generate/index.ts";
import { datasetOf, DEFAULT_MISSING } from "../../../src/engine/columns/dataset.ts";
import { countCodes } from "../../../src/engine/columns/key.ts";
import { associate, Linkage } from "../../../src/engine/columns/linkage.ts";
import { frequenciesOf } from "../../../src/engine/profile/distribution.ts";
import { correlate, profileVariable } from "../../../src/engine/profile/profile.ts";
import { accuracyOf, consistencyOf } from "../../../src/engine/profile/reference.ts";
import { suggestBlocking, suggestMatching } from "../../../src/engine/profile/suggest.ts";
import { hasShared, shared } from "../../support/shared.ts";

function linkageOf(names: readonly string[], rowsA: string[][], rowsB?: string[][]) {
  const a = datasetOf(names, rowsA);
  return new Linkage(a, rowsB ? datasetOf(names, rowsB) : a, associate(names, names), DEFAULT_MISSING);
}
const single = (a: string, b?: string) => {
  const rows = (text: string) => Array.from(text, (value) => [value]);
  return linkageOf(["x"], rows(a), b === undefined ? undefined : rows(b));
};

describe.skipIf(!hasShared)("the reference figures on the census files", () => {
  function census() {
    const [[names, ...a], [, ...b]] = ["a", "b"].map((side) =>
      readFileSync(shared("data", "census", `census_${side}.txt`), "utf8")
        .trimEnd()
        .split("\n")
        .map((line) => line.split(";")),
    );
    return linkageOf(names, a, b);
  }

  test.each([
    ["NAME", "a", 0.730512, 297, 0.993585],
    ["LASTCODE", "b", 0.767857, 24, 0.880933],
  ] as const)("%s in %s", (name, side, completeness, categories, entropy) => {
    expect(profileVariable(census(), name, 1e6)[side]).toMatchObject({
      completeness: expect.closeTo(completeness, 6),
      categories,
      entropy: expect.closeTo(entropy, 6),
    });
  });

  test.each([
    ["LASTCODE", 23, 8505],
    ["NUMCODE", 116, 1558],
    ["STREET", 21, 7371],
  ])("blocks of %s", (name, blocks, pairs) => {
    expect(profileVariable(census(), name, 1e6).blocking).toMatchObject({ blocks, pairs, adequacy: 1 });
  });

  test("correlation of NUMCODE with STREET", () => {
    const [{ a, b }] = correlate(["NUMCODE", "STREET"].map((name) => census().variable(name)));
    expect(a.indicator).toBeCloseTo(0.177753, 6);
    expect(b.indicator).toBeCloseTo(0.223476, 6);
  });
});

test("indicators worked by hand", () => {
  const { a, b, blocking, chance } = profileVariable(single("ppqr ", "pppqs"), "x", 6);
  expect(a).toMatchObject({
    completeness: 0.8,
    categories: 3,
    entropy: expect.closeTo(1.5 / Math.log2(3), 12),
  });
  expect(b.commonest).toEqual([
    { value: "p", count: 3 },
    { value: "q", count: 1 },
    { value: "s", count: 1 },
  ]);
  expect(blocking).toMatchObject({ blocks: 2, pairs: 7, largest: 6, adequacy: 0.5 });
  expect(chance).toBe(7 / 20);
  expect(profileVariable(single("11  2"), "x", 6).blocking).toMatchObject({ blocks: 1, pairs: 1 });
});

test.each([
  ["", ""],
  ["  ", "p"],
  ["p", "p"],
  ["pp", "qq"],
  ["p", undefined],
])("%j against %j gives no NaN, and a reason", (a, b) => {
  const linkage = single(a, b);
  const profile = profileVariable(linkage, "x", 10);
  const suggestions = [...suggestBlocking([profile]), ...suggestMatching([profile], [])];
  JSON.stringify([profile, suggestions], (_, value) => (expect(value).not.toBeNaN(), value));
  expect(profile.a.entropy).toBe(0);
  expect(suggestions.map(({ verdict }) => verdict)).toEqual(["poor", "poor"]);
});

test("the commonest values are the head of the whole distribution", () => {
  const agrees = (text: string, most: number) => {
    const { a, size, dictionary } = single(text).variable("x");
    const expected = [...new Set(text)].map((value) => text.split(value).length - 1).sort((x, y) => y - x);
    expect(frequenciesOf(countCodes(a, size), dictionary, most).map(({ count }) => count)).toEqual(
      expected.slice(0, most),
    );
  };
  const text = fc.string({ unit: fc.constantFrom(..."abcdefghijklmnop"), size: "medium" });
  fc.assert(fc.property(text, fc.integer({ min: 1, max: 6 }), agrees), { seed: 1 });
});

test("the correlation indicator equals one minus chi-squared over its maximum", () => {
  const agrees = (all: string[][]) => {
    const rows = all.filter(([x, y]) => x && y);
    const count = (x?: string, y?: string) =>
      rows.filter((row) => (x ?? row[0]) === row[0] && (y ?? row[1]) === row[1]).length;
    const [xs, ys] = [0, 1].map((index) => [...new Set(rows.map((row) => row[index]))]);
    let chiSquared = 0;
    for (const x of xs) {
      for (const y of ys) {
        const expected = (count(x) * count(undefined, y)) / rows.length;
        chiSquared += (count(x, y) - expected) ** 2 / expected;
      }
    }
    const freedom = Math.min(xs.length, ys.length) - 1;
    const linkage = linkageOf(["x", "y"], all);
    const [{ a }] = correlate([linkage.variable("x"), linkage.variable("y")]);
    expect(a.indicator).toEqual(
      freedom > 0 ? expect.closeTo(1 - chiSquared / rows.length / freedom, 10) : null,
    );
  };
  const rows = fc.array(fc.tuple(fc.constantFrom("", "a", "b", "c"), fc.constantFrom("", ..."12345")), {
    maxLength: 40,
  });
  fc.assert(fc.property(rows, agrees), { seed: 2, numRuns: 300 });
});

test("accuracy and consistency leave missing values out", () => {
  const a = [
    ["RM", "LAZIO"],
    ["RM", "UMBRIA"],
    ["XX", "LAZIO"],
    ["RM", ""],
    ["NA", "LAZIO"],
  ];
  const linkage = linkageOf(["province", "region"], a, [["", "LAZIO"]]);
  const [province, region] = [linkage.variable("province"), linkage.variable("region")];
  expect(accuracyOf(province, ["RM", "PG"])).toEqual({ a: 3 / 4, b: null });
  expect(
    consistencyOf(province, region, [
      ["RM", "LAZIO"],
      ["PG", "UMBRIA"],
    ]),
  ).toEqual({ a: 1 / 3, b: null });
});

describe("suggestions", () => {
  function suggestions(shape: string) {
    const [a, b] = generate(shape, { size: 4000 });
    const linkage = linkageOf(a.columns, [...a.rows()], [...b.rows()]);
    const profiles = a.columns.map((name) => profileVariable(linkage, name, 1e6));
    const matching = suggestMatching(profiles, correlate(a.columns.map((name) => linkage.variable(name))));
    const about = (name: string) => matching.find(({ variable }) => variable === name)!;
    return { blocking: suggestBlocking(profiles), matching, about };
  }

  test("a register: block on a place, never on sex; the town adds little to the postcode", () => {
    const { blocking, matching, about } = suggestions("register");
    expect(["postcode", "town", "name"]).toContain(blocking[0].variable);
    expect(blocking.at(-1)).toMatchObject({ variable: "sex", verdict: "poor" });
    expect(matching.slice(0, 3).map(({ variable }) => variable)).not.toContain("entity");
    expect(about("town").reason).toContain("agree on postcode");
    expect(about("postcode").verdict).toBe("good");
  });

  test("ids and dates that the files spell differently are named", () => {
    const { about } = suggestions("households");
    for (const name of ["record_id", "birth_date"])
      expect(about(name).reason).toContain("no value in common");
  });
});
