import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { COMPARISONS } from "../../../src/engine/compare/registry.ts";
import { InputError } from "../../../src/engine/errors.ts";
import { formatRule, parseRule } from "../../../src/engine/model/rule-text.ts";
import { readJob, runJob } from "../../../src/workflow/batch/job.ts";
import { KEYS } from "../../../src/workflow/batch/parameters.ts";
import { withProject } from "../../../src/workflow/project/open.ts";
import { scratch } from "../../support/scratch.ts";
import { EXAMPLE, jobText, type Keys, marginalsFile, TRAINING } from "./job.ts";

const VARIABLES = ["NAME", "a]b", "x] Or Equality[y", "And", "città di nascita"];

function expectRefusal(error: unknown) {
  if (!(error instanceof InputError)) throw error;
  expect(error.message).not.toMatch(/undefined|\[object/);
}

test("a written rule reads back the same", () => {
  const condition = fc
    .tuple(
      fc.constantFrom(...COMPARISONS),
      fc.constantFrom(...VARIABLES),
      fc.double({ min: 0, max: 1, noNaN: true }),
      fc.nat(),
    )
    .map(([{ name, setting }, variable, threshold, window]) => ({
      variable,
      metric: name,
      threshold: { none: 1, threshold, window }[setting],
    }));
  const rules = fc.array(fc.array(condition, { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(rules, (rule) => void expect(parseRule(formatRule(rule), VARIABLES)).toEqual(rule)),
    { seed: 1 },
  );
});

test("a damaged rule is refused, or read as a rule that reads back the same", () => {
  const token = fc.constantFrom(
    ..."[]()<>=≥ .,-e\0",
    "]]",
    "And",
    " Or ",
    "Not",
    "Jaro",
    "NAME",
    "1e999",
    "0",
    "9",
  );
  const edits = fc.array(fc.tuple(fc.nat(80), fc.nat(6), token), { minLength: 1, maxLength: 3 });
  const property = fc.property(edits, (edits) => {
    const text = edits.reduce(
      (text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut),
      "Equality[NAME] And Jaro[a]]b]>=0.9 Or WindowEquality[And]<=2",
    );
    let rule;
    try {
      rule = parseRule(text, VARIABLES);
    } catch (error) {
      return expectRefusal(error);
    }
    expect(formatRule(parseRule(formatRule(rule), VARIABLES))).toBe(formatRule(rule));
    expect(rule.flat().length).toBe(text.match(/(Jaro|Equality)\s*\[/gi)!.length);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

const JOBS: Keys[] = [
  { ...EXAMPLE, Method: "Blocking", BKey: "STREET", "1to1": "Optimal", TU: 0.5 },
  { ...EXAMPLE, Method: "Blocked SimHash", BKey: "STREET", SKey: "SURNAME", Marginals: "m.txt", dedup: "Y" },
  {
    Model: "Rule Based",
    Rule: "Equality[NAME]",
    Method: "Nested Blocking",
    BKey: "STREET",
    SKey: "NAME",
    WSize: 3,
  },
  { Model: "Equality Match", MVar: "NAME", Pairs: "p.txt", Residuals: "Y" },
];
// prettier-ignore
const VALUES = [
  "", ",", ";", '"', '""', "\0", "\x1b[2J", "-1", "0", "1", "2", "1e-320", "1e15", "1e999", "Y", "N", "tab", "utf-16", "王",
  "__proto__", "constructor", "x".repeat(5000), "a.txt", "m.txt", "p.txt", "job.txt", "a.txt/x", "out", "NAME", "DS",
  "NAME,NAME", "NAME;", "Soundex[NAME]", "0,0,0", "1,1,1", ",,", "2,45,2,0.5", "Dice,Soundex,WindowEquality", "Greedy",
  "Blocking Union", "Multi-pass Blocking", "Sorted Neighborhood", "SimHash", "External", "Rule Based", "Equality Match",
];

test("a parameter file with odd values runs, or is refused as the user's mistake", async () => {
  const head = (text: string) => text.split("\n").slice(0, 60).join("\n");
  const folder = scratch({
    "a.txt": head(TRAINING["a.txt"]),
    "b.txt": head(TRAINING["b.txt"]),
    "m.txt": marginalsFile(EXAMPLE.MVar.split(","), 0.9, 0.1, 0.1),
    "p.txt": "key_dsa;key_dsb\n1;2\n",
  });
  const changes = fc.array(fc.tuple(fc.constantFrom(...KEYS), fc.constantFrom(...VALUES)), {
    minLength: 1,
    maxLength: 2,
  });
  let finished = 0;
  const property = fc.asyncProperty(fc.constantFrom(...JOBS), fc.noBias(changes), async (keys, changes) => {
    writeFileSync(join(folder, "job.txt"), jobText({ ...keys, ...Object.fromEntries(changes) }));
    await readJob(join(folder, "job.txt"))
      .then((job) => withProject(join(folder, "project"), "replace", {}, (project) => runJob(project, job)))
      .then(() => finished++, expectRefusal);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
  expect(finished).toBeGreaterThan(15);
});
