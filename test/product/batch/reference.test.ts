import { describe, expect, test } from "vitest";
import { hasShared, shared } from "../../support/shared.ts";
import { batch, censusFiles, EXAMPLE, type Keys, sum } from "./job.ts";

// Winkler's census files, with the figures that the guide prints or that were calculated apart from this code.

const census = (keys: Keys, more = {}) => batch({ ...censusFiles(shared("data", "census")), ...more }, keys);
const HALF = { TU: 0.5, TM: 0.5 };
const FIVE = {
  ...EXAMPLE,
  MVar: `${EXAMPLE.MVar},NUMCODE,STREET`,
  MMet: `${EXAMPLE.MMet},Equality,Jaro`,
  MThr: `${EXAMPLE.MThr},1,0.8`,
};
const P = 0.002460696107;
const MARGINALS = [
  ["SURNAME", 0.905794740558475, 0.00524390625544467],
  ["NAME", 0.627503684632873, 0.00415906136161252],
  ["LASTCODE", 0.706100019220756, 0.046699081877964],
] as const;
const POSTERIORS = ["0.00003", "0.00132", "0.01075", "0.34765", "0.04684", "0.70673", "0.95197", "0.99897"];

describe.skipIf(!hasShared)("the guide's example", () => {
  test("gives its frequencies, marginals and posteriors", () => {
    const run = census({ ...EXAMPLE, ...HALF });
    expect(run.table("contingency_table").map((row) => Object.values(row).join(""))).toEqual(
      [165810, 8133, 700, 52, 917, 146, 76, 174].map((count, i) => i.toString(2).padStart(3, "0") + count),
    );
    const rows = run.table("relais_marginals_probabilities").filter((row) => row.comparison === "1");
    MARGINALS.forEach(([variable, m, u], i) => {
      expect(rows[i].variable).toBe(variable);
      for (const [column, value] of Object.entries({ m, u, p: P })) {
        expect(Math.abs(Number(rows[i][column]) - value)).toBeLessThan(1e-6);
      }
    });
    expect(run.table("mu_table").map((row) => Number(row.p_post).toFixed(5))).toEqual(POSTERIORS);
    expect(run.pairs()).toHaveLength(396);
  });

  test("gives the same posteriors from the printed marginals", () => {
    const lines = MARGINALS.flatMap(([name, m, u]) => [
      `${name};1;${m};${u};${P}`,
      `${name};0;${1 - m};${1 - u};${P}`,
    ]);
    const run = census(
      { ...EXAMPLE, Marginals: "m.txt" },
      { "m.txt": ["variable;comparison;m;u;p", ...lines].join("\r\n") },
    );
    expect(run.table("mu_table").map((row) => Number(row.p_post).toFixed(5))).toEqual(POSTERIORS);
  });

  test("gives 277 Optimal links at 0.5", () => {
    const links = census({ ...EXAMPLE, ...HALF, "1to1": "Optimal" }).table("matchtable");
    expect([links.length, sum(links, "r").toPrecision(6)]).toEqual([277, "6.83454e+7"]);
  });

  test.each([
    ["", 250],
    ["Optimal", 238],
  ])("with 1to1=%s gives %i matches at the default thresholds", (method, matches) => {
    expect(census({ ...EXAMPLE, "1to1": method }).pairs()).toHaveLength(matches);
  });

  test("with five variables", () => {
    const many = census({ ...FIVE, ...HALF });
    expect(Number(many.table("relais_marginals_probabilities")[0].p).toFixed(7)).toBe("0.0062744");
    expect(many.pairs()).toHaveLength(1154);
    const single = census({ ...FIVE, ...HALF, "1to1": "Optimal" });
    expect(sum(single.table("matchtable"), "r").toPrecision(6)).toBe("1.82238e+11");
    const { links, truePairs, f1, blockingRecall } = single.evaluate("IDENTIFIER");
    expect(Math.abs(links - 336)).toBeLessThanOrEqual(2);
    expect(Math.abs(f1 - 0.98)).toBeLessThan(0.01);
    expect([truePairs, blockingRecall]).toEqual([327, 1]);
  });
});

describe.skipIf(!hasShared)("the census files", () => {
  const RULE = { Model: "Rule Based", Rule: "Equality[NAME]" };

  test.each([
    ["LASTCODE", 23, 8505],
    ["NUMCODE", 116, 1558],
    ["STREET", 21, 7371],
  ])("blocked on %s have %i blocks and %i pairs", (BKey, blocks, pairs) => {
    const run = census({ ...RULE, Method: "Blocking", BKey });
    expect(run.table("block_modality")).toHaveLength(blocks);
    expect(sum(run.table("contingency_table"), "frequency")).toBe(pairs);
  });

  test.each([
    [{ Method: "Sorted Neighborhood", SKey: "SURNAME", WSize: 10 }, 3700],
    [{ Method: "Nested Blocking", BKey: "LASTCODE", SKey: "SURNAME", WSize: 5 }, 1318],
  ])("under %o have %i pairs", (keys, pairs) => {
    expect(sum(census({ ...RULE, ...keys }).table("contingency_table"), "frequency")).toBe(pairs);
  });

  test("have 252 pairs under Equality Match", () => {
    expect(census({ Model: "Equality Match", MVar: "LASTCODE,NUMCODE,STREET" }).pairs()).toHaveLength(252);
  });
});
