import { describe, expect, test } from "vitest";
import { sequence } from "../../../src/engine/columns/arrays.ts";
import { shareUnfound } from "../../../src/engine/graded/candidates/selection.ts";
import type { Role } from "../../../src/engine/graded/columns/gradings.ts";
import { clusterEvidence } from "../../../src/engine/graded/entities.ts";
import {
  credibleByCore,
  credibleByTitle,
  credibleShare,
} from "../../../src/engine/graded/fit/credibility.ts";
import {
  alsoIn,
  amongMatches,
  amongNonMatches,
  beyondMatches,
  dependenceTree,
  errorWeights,
  JointWeight,
} from "../../../src/engine/graded/fit/dependence.ts";
import { fit } from "../../../src/engine/graded/fit/em.ts";
import type { Compared } from "../../../src/engine/graded/fit/evidence.ts";
import { bandOdds, bandOf, BANDS, Ceiling, countsOf } from "../../../src/engine/graded/fit/guard.ts";
import { isIdle } from "../../../src/engine/graded/fit/idle.ts";
import { risingRatios } from "../../../src/engine/graded/fit/isotonic.ts";
import { maximise, mostOutright } from "../../../src/engine/graded/fit/maximisation.ts";
import { DIFFERENT, EXACT, LEVEL_NAMES, LEVELS, MISSING } from "../../../src/engine/graded/levels/levels.ts";

const byLevel = (exact: number, different: number) =>
  Array(LEVELS).fill(0).with(EXACT, exact).with(DIFFERENT, different);

/** A variable that is equal or different, and equal in so many of all pairs. */
const binary = (equal: number, levels: number[] = [], role: Role = "other"): Compared => ({
  ...{ name: "x", kind: "name", role, swap: -1, present: 1, equalByChance: equal, cutoffs: {} },
  shares: byLevel(equal, 1 - equal),
  measured: 60_000,
  levels: Uint8Array.from(levels),
  adjustments: new Float32Array(levels.length),
  words: new Float32Array(levels.length),
});

/** Fits the pairs of each pattern, such as "110"; all other pairs differ on everything. */
function fitPatterns(counts: Record<string, number>, allPairs: number, roles: Role[] = []) {
  const patterns = Object.entries(counts).flatMap(([pattern, count]) => Array<string>(count).fill(pattern));
  const variables = [...patterns[0]].map((_, j) => {
    const levels = patterns.map((pattern) => (pattern[j] === "1" ? EXACT : DIFFERENT));
    return binary(levels.filter((level) => level === EXACT).length / allPairs, levels, roles[j]);
  });
  const pairs = { a: sequence(patterns.length), b: sequence(patterns.length) };
  const records = Math.sqrt(allPairs);
  const { p, parameters } = fit(
    { pairs, variables, allPairs, countA: records, countB: records, randomTables: [], overlaps: [] },
    { a: false, b: false },
  );
  return { parameters, p: (pattern: string) => p[patterns.indexOf(pattern)] };
}

describe("EM", () => {
  test("the M step adds six pairs of the prior to m, and takes nine tenths of the matches out of u", () => {
    // The prior is 0.7 : 0.1. Of 10,000 pairs 200 are equal, and 90 of those are matches.
    const { m, u } = maximise(binary(0.02), Float64Array.from(byLevel(90, 8)), 10_000);
    expect(m[EXACT]).toBeCloseTo((90 + (6 * 0.7) / 0.8) / 104, 12);
    expect(m[DIFFERENT]).toBeCloseTo((8 + (6 * 0.1) / 0.8) / 104, 12);
    expect(u[EXACT]).toBeCloseTo((200 - 81) / 10_000, 12);
  });

  test("a pair does not count towards its own disagreement", () => {
    // Ninety sure matches are equal. Two pairs differ, with 0.9 and 0.3: on average each has 0.9 / 1.2 of its own.
    const [matches, squares] = [byLevel(90, 1.2), byLevel(90, 0.81 + 0.09)].map((sums) =>
      Float64Array.from(sums),
    );
    const { m } = maximise(binary(0.02), matches, 10_000, squares);
    expect(m[DIFFERENT]).toBeCloseTo((0.45 + 0.75) / 96.45, 12);
    expect(m[EXACT]).toBeCloseTo((90 + 5.25) / 96.45, 12);
  });

  test("a level that only candidates have keeps its prior, however few of them are matches", () => {
    const level = LEVEL_NAMES.indexOf("one number differs");
    const { m } = maximise(binary(0.02), Float64Array.from(byLevel(90, 8).with(level, 1e-30)), 10_000);
    expect(m[level]).toBeCloseTo((6 * 0.005) / 0.805 / 104, 12);
  });

  test("finds the two classes that made a table", () => {
    // 10,000 matches with m = 0.9 give 6,561, 729, 81 and 9 pairs for each pattern of four to one agreements.
    // A million others with u = 0.01 give 0, 1, 98 and 9,703.
    const byAgreements = [0, 9 + 9703, 81 + 98, 729 + 1, 6561];
    const patterns = Array.from({ length: 16 }, (_, bits) => bits.toString(2).padStart(4, "0"));
    const counts = patterns.map((pattern) => [pattern, byAgreements[pattern.replaceAll("0", "").length]]);
    const { parameters, p } = fitPatterns(Object.fromEntries(counts), 1_010_000);
    expect(Math.abs(parameters.share * 1_010_000 - 10_000)).toBeLessThan(150);
    for (const { m, u } of parameters.variables) {
      expect(Math.abs(m[EXACT] - 0.9)).toBeLessThan(0.01);
      // A tenth of the 9,000 equal matches stays in u.
      expect(u[EXACT]).toBeCloseTo(10_900 / 1_010_000, 3);
    }
    expect(p("1110")).toBeCloseTo(729 / 730, 2);
    expect(p("1000")).toBeLessThan(0.002);
  });

  // Given name, surname, street and postcode, each with u = 0.001: 200 matches, and 2,000 pairs of housemates.
  const chance = { 1000: 10_000, "0100": 10_000, "0010": 10_000, "0001": 10_000 };
  const households = { 1111: 200, "0111": 2000, ...chance };

  test("takes housemates for matches unless a column is personal", () => {
    expect(fitPatterns(households, 1e7).p("0111")).toBeGreaterThan(0.9);
    const { p } = fitPatterns(households, 1e7, ["given name"]);
    expect(p("0111")).toBeLessThan(0.01);
    expect(p("1111")).toBeGreaterThan(0.95);
  });
});

describe("the guard", () => {
  const bands = (counts: Record<number, number>) =>
    new Float64Array(BANDS).map((_, band) => counts[band] ?? 0);
  const rates = { near: 0.8, u: 0.5, taken: 0.5 };

  test("counts the pairs that disagree beyond what matches may", () => {
    // 80 agreeing matches are 100 in all. At 4% they allow 4 + 2 to disagree, so 500 are half of the non-matches.
    const counts = {
      matches: bands({ 10: 80, 20: 80 }),
      disagreeing: bands({ 10: 506, 20: 6 }),
      outbid: bands({}),
    };
    const odds = bandOdds(counts, { ...rates, most: 0.04 });
    expect(odds[10]).toBeCloseTo(Math.log2(100.2 / 1000), 12);
    expect(odds[20]).toBe(Infinity);
  });

  test("without a limit counts only outbid pairs, scaled to those that had no rival", () => {
    const counts = { matches: bands({ 10: 80 }), disagreeing: bands({ 10: 506 }), outbid: bands({ 10: 50 }) };
    expect(bandOdds(counts, rates)[10]).toBeCloseTo(Math.log2(100.2 / 200), 12);
  });

  test("a pair that has no rival keeps its band open, as one with a negligible rival does", () => {
    const oddsAt = (outbid: number) =>
      bandOdds(
        { matches: bands({}), disagreeing: bands({ 0: 100, 10: 1 }), outbid: bands({ 0: 50, 10: outbid }) },
        rates,
      )[10];
    // 0.2 matches against 1e-9 / 0.5 / 0.5 non-matches.
    expect(oddsAt(1e-9)).toBeCloseTo(Math.log2(5e7), 9);
    expect(oddsAt(0)).toBe(Infinity);
  });

  test("holds the other variables to the band's ceiling, and outright disagreement to its rate among relatives", () => {
    const model = { name: "x", cutoffs: {}, m: byLevel(0.99, 0.01), u: byLevel(0.36, 0.64), ceilings: [5] };
    const guard = { variable: 0, outright: [DIFFERENT], byChance: true, seldom: true };
    const ceiling = new Ceiling(guard, model);
    expect([ceiling.most(EXACT, 7, 0), ceiling.most(MISSING, 0, 0), ceiling.most(DIFFERENT, 0, 0)]).toEqual([
      12, 5, -1,
    ]);
    expect(ceiling.most(EXACT, 7, 1)).toBe(Infinity);
    expect(new Ceiling({ ...guard, byChance: false }, model).most(EXACT, 7, 0)).toBe(Infinity);
  });

  test("on a title also counts the titles that conflict, unless it does so already", () => {
    const guard = { variable: 0, outright: [DIFFERENT], byChance: true, seldom: true };
    const [narrow, wide] = countsOf(guard, { role: "title" });
    expect(narrow).toEqual(guard);
    expect(wide.outright.map((level) => LEVEL_NAMES[level])).toEqual(
      LEVEL_NAMES.filter((name) => /^(different|conflict)/.test(name)),
    );
    expect(countsOf(wide, { role: "title" })).toEqual([wide]);
    expect(countsOf(guard, { role: "surname" })).toEqual([guard]);
  });

  test("bands are two bits wide, and apart where another personal variable agrees", () => {
    expect([bandOf(-9, 0), bandOf(21, -3), bandOf(21, 3), bandOf(900, 0)]).toEqual([0, 10, 42, 31]);
  });

  test("takes its rate from other names and dates, and from addresses only where there is none", () => {
    const differing = { given: 0.2, surname: 0.04, born: 0.01, street: 0.06, postcode: 0.07 };
    const roles: Record<string, Role> = { given: "given name", surname: "surname", born: "birth date" };
    const rateWith = (...others: (keyof typeof differing)[]) => {
      const names = ["given" as const, ...others];
      return mostOutright(
        { variable: 0, outright: [DIFFERENT], byChance: true, seldom: true },
        names.map((name) => ({ ...binary(0.001, [], roles[name]), kind: roles[name] ? "name" : "text" })),
        names.map((name) => ({ name, cutoffs: {}, m: byLevel(1 - differing[name], differing[name]), u: [] })),
      );
    };
    expect(rateWith("surname", "born", "street", "postcode")).toBeCloseTo(0.005 + 3 * 0.04, 12);
    expect(rateWith("born", "street", "postcode")).toBeCloseTo(0.005 + 3 * 0.01, 12);
    expect(rateWith("street", "postcode")).toBeCloseTo(0.005 + 3 * 0.06, 12);
  });

  test("ratios that fall are pooled", () => {
    expect(risingRatios([1, 6, 2, 0, 9], [10, 10, 10, 0, 10])).toEqual([0.1, 0.4, 0.4, 0.4, 0.9]);
  });
});

describe("dependence", () => {
  test("movers differ on street and postcode together", () => {
    // 10 of 100 matches differ on both and none on just one: ten times the 1 in 100 of independence.
    const { weights, evidence } = amongMatches([90, 0, 0, 0, 0, 0, 0, 0, 10]);
    expect(weights[8]).toBeCloseTo(Math.log2(0.3 * 10 + 0.7), 12);
    expect(evidence).toBeCloseTo(90 * Math.log2(1 / 0.9) + 10 * Math.log2(10), 9);
  });

  test("a rare nationality adds nothing to a name that gives it away", () => {
    // All 100 pairs of namesakes share their nationality, where half would by chance.
    const u = [
      [0.01, 0, 0.99],
      [0.5, 0, 0.5],
    ];
    const { weights } = amongNonMatches([100, 0, 0, 0, 0, 0, 0, 0, 0], u, 10_000);
    expect(weights[0]).toBe(-1);
    // One of frequency 1/32 weighs 5 bits, 4 more than the average one.
    const joint = new JointWeight({ among: "non-matches", first: 0, second: 1, weights }, [0.01, 0.5]);
    expect(joint.weigh(EXACT, EXACT, 4)).toBeCloseTo(-5, 9);
    expect(joint.weigh(EXACT, MISSING, 0)).toBe(0);
  });

  describe("random pairs", () => {
    // Of a million pairs, 9,800 agree strongly on a name, and half on a country.
    const shares = [
      [0.0098, 0, 0.9902],
      [0.5, 0, 0.5],
    ];
    const bothStrong = (drawn: number, others: number, matches: number) => {
      const cells = Float64Array.of(drawn, 0, others, 0, 0, 0, 5000, 0, 5000);
      return beyondMatches({ cells }, [matches], shares, 1e6)[0];
    };

    test("give the part of the namesakes that share a country, however many namesakes were drawn", () => {
      // Each of 98 drawn stands for 100. The error of 50 among them is the root of 50 x (1 - 50 / 100), or 5.
      expect(bothStrong(50, 48, 0)).toBeCloseTo((50 - 5) * 100, 9);
      // Each of 14 stands for 700. The error of 8 is the root of 8 x (1 - 8 / 16), or 2.
      expect(bothStrong(8, 6, 0)).toBeCloseTo((8 - 2) * 700, 9);
    });

    test("show no non-matches where the matches among them can account for the count", () => {
      // Of 800 matches, 8 are expected, and up to 8 + 2 x 2 = 12 by chance. Of 5,000 it is 50 + 2 x 5.
      expect(bothStrong(50, 48, 800)).toBeCloseTo((50 - 5 - 12) * 100, 9);
      expect(bothStrong(50, 48, 5000)).toBe(0);
    });

    test("that are equal on one variable stand for all that agree strongly on it, and hold more of the matches", () => {
      const equalOn = (side: number, cells: number[], matches: number) =>
        beyondMatches(
          { cells: Float64Array.from(cells), equal: { side, part: 0.5 } },
          [matches],
          shares,
          1e6,
        )[0];
      // Each of 98 that share a country stands for 500,000 / 98, though the name is the rarer variable.
      expect(equalOn(1, [50, 0, 0, 0, 0, 0, 48], 0)).toBeCloseTo(((50 - 5) * 500_000) / 98, 6);
      // Half of the 9,800 are equal, so 98 of those hold one in 50 of the matches: 4 of 200, and twice that is allowed for.
      expect(equalOn(0, [50, 0, 48], 200)).toBeCloseTo((50 - 5 - 12) * 100, 9);
    });
  });

  test("the tree drops the weakest edge of a cycle", () => {
    const tree = dependenceTree("matches", [0, 1, 2], (j, k) => ({ weights: [], evidence: 10 + j + k }));
    expect(tree.map(({ first, second }) => `${first}-${second}`)).toEqual(["1-2", "0-2"]);
  });

  test("where errors come one to a record, a second one counts against a pair", () => {
    // At a rate of one half each, independence gives 25, 50 and 25 matches with no, one and two errors.
    const [none, one, two] = errorWeights([0, 100, 0], [0.5, 0.5]);
    expect([none, one]).toEqual([Math.log2(104 / 79), Math.log2(104 / 79)]);
    expect(two).toBe(Math.log2(2 / 27));
  });
});

test("the matches that no key finds are Chao's estimate", () => {
  // Four matches are found once and five twice, so 4 x 3 / (2 x 6) = 1 is not found.
  const byKey = [Int32Array.of(0, 1, 2, 3, 4, 5, 6), Int32Array.of(2, 3, 4, 5, 6, 7, 8)];
  expect(
    shareUnfound({
      p: new Float64Array(9).fill(1),
      byKey,
      byNeighbours: new Int32Array(),
      beyond: 0,
      keyless: 0,
    }),
  ).toBe(0.1);
});

test("clusters count a possible match only between records that matches connect", () => {
  const scored = (a: number[], b: number[], p: number) => ({
    ...{ a: Int32Array.from(a), b: Int32Array.from(b) },
    ...{ r: new Float64Array(a.length), p: new Float64Array(a.length).fill(p) },
  });
  const { pairs, cut } = clusterEvidence(4, scored([0, 1], [1, 2], 0.9), scored([0, 2], [2, 3], 0.3));
  expect([[...pairs.a], [...pairs.b]]).toEqual([
    [0, 1, 0],
    [1, 2, 2],
  ]);
  // Three records have 4/3 matches each.
  expect(cut).toBeCloseTo(3 / 7, 12);
});

test("the matches are at most five times those that are equal on the birth date", () => {
  const variables = [binary(0.01), binary(0.01, [], "birth date")];
  const credible = (...exact: number[]) =>
    credibleShare(
      variables,
      exact.map((m) => ({ name: "x", cutoffs: {}, m: byLevel(m, 1 - m), u: [] })),
    );
  expect(credible(0.9, 0.05)).toBeCloseTo(0.25, 12);
  expect(credible(0.05, 0.9)).toBe(1);
});

describe("the matches are at most twice their core", () => {
  const credible = (p: number[], unequal: number[]) =>
    credibleByCore(Float64Array.from(p), Uint8Array.from(unequal));

  test("in which each counts by its probability", () => {
    // Of two matches the core is 0.64 + 6 × 0.04.
    expect(credible([0.8, ...Array(6).fill(0.2)], Array(7).fill(1))).toBeCloseTo(0.88, 12);
    expect(credible([0.9, 0.9, 0.2], [1, 2, 1])).toBe(1);
  });

  test("or in full, if it is equal throughout", () => {
    expect(credible(Array(10).fill(0.1), [0, ...Array(9).fill(1)])).toBeCloseTo(2 * (0.1 + 9 * 0.01), 12);
    expect(credible(Array(10).fill(0.1), Array(10).fill(0))).toBe(1);
  });

  test("unless there are none", () => {
    expect(credible([0, 0], [1, 1])).toBe(1);
  });
});

test("a tree that has stopped growing keeps its edges, with their new weights", () => {
  const edge = (among: "matches" | "non-matches", second: number, weight: number) => ({
    among,
    first: 0,
    second,
    weights: [weight],
  });
  const later = [edge("matches", 1, 2), edge("non-matches", 1, -2), edge("matches", 2, 2)];
  expect(alsoIn([edge("matches", 1, 1), edge("matches", 3, 1)], later)).toEqual([edge("matches", 1, 2)]);
});

describe("the matches among things", () => {
  // Forty of them have a title.
  const MATCHES = { exact: 1, "alike, 1 in 1,000": 1, "alike, 1 in 30": 30, different: 8, missing: 60 };
  const credible = (allPairs: number, byName: Record<string, number> = MATCHES, role = "title") =>
    credibleByTitle([{ role }], [Float64Array.from(LEVEL_NAMES, (name) => byName[name] ?? 0)], allPairs);

  test.each([
    [1e9, 2],
    [40 * 3000, 2],
    [40 * 2999, 4],
    [40 * 100, 4],
    [40 * 99, 40],
  ])("of %i pairs are at most %i: two for each whose title is as rarely alike", (allPairs, most) => {
    expect(40 * credible(allPairs)).toBeCloseTo(most, 12);
  });

  test("are not capped where there is no title", () => {
    expect(credible(1e9, { missing: 40 })).toBe(1);
    expect(credible(1e9, MATCHES, "other")).toBe(1);
  });
});

describe("an idle variable", () => {
  const idle = (equal: number, matches: number, chance: number) => {
    const levels = Array.from({ length: 1000 }, (_, i) =>
      i < equal ? EXACT : i < matches ? DIFFERENT : MISSING,
    );
    return isIdle(binary(chance, levels), new Float64Array(1000).fill(1));
  };

  test("is one on which matches agree about as often as chance has it", () => {
    // Against a chance of 0.2, 30 of 100 gain 30 log2(1.5) + 70 log2(0.875) = 4.1 bits, under the 8 asked; 45 gain 22.9.
    expect([20, 30, 45].map((equal) => idle(equal, 100, 0.2))).toEqual([true, true, false]);
    // 300 of 1,000 gain 41 bits, but are within twice the odds, which is a share of 1/3.
    expect([300, 450].map((equal) => idle(equal, 1000, 0.2))).toEqual([true, false]);
  });

  test("is not an identifier that few matches agree on, nor one that matches avoid agreeing on", () => {
    // 5 log2(0.005 / 0.000035) = 36 bits, less 7 for the rest: 0.03 for each match, over the 0.01 asked.
    expect(idle(5, 1000, 1e-6)).toBe(false);
    expect(idle(0, 100, 0.5)).toBe(false);
  });

  test("is not one that fewer than twenty matches have", () => {
    expect([19, 20].map((matches) => idle(0, matches, 0.001))).toEqual([false, true]);
  });
});
