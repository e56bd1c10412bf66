import { join, resolve } from "node:path";
import { build } from "esbuild";
import { COMPARISONS } from "../src/engine/compare/registry.ts";
import { Random } from "../src/engine/random.ts";
import { automatic, BY_POSTCODE, classic, type Keys } from "./jobs.ts";
import { dataSet, derived, filesIn, linesOf, measure, type Measure, printHead, printRow } from "./support.ts";

const NUMERIC: Record<string, [variable: string, threshold: number]> = {
  NumericComparison: ["entity", 0.999],
  WindowEquality: ["entity", 2],
};

const SPACES: [string, Keys][] = [
  ["Blocking, a model for each of 10,000 postcodes", { Method: "Blocking", BKey: "postcode" }],
  [
    "Sorted Neighborhood on surname and name, window 20",
    { Method: "Sorted Neighborhood", SKey: "surname,name", WSize: 20, MVar: "town,postcode,dob,sex,street" },
  ],
  [
    "Nested Blocking on postcode and surname, window 20",
    { Method: "Nested Blocking", BKey: "postcode", SKey: "surname", WSize: 20 },
  ],
  [
    "Blocked SimHash on postcode and surname",
    {
      Method: "Blocked SimHash",
      BKey: "postcode",
      SKey: "surname",
      MVar: "name,dob,sex",
      MMet: "",
      MThr: "",
    },
  ],
  ["Multi-pass Blocking on postcode; dob", { Method: "Multi-pass Blocking", BKey: "postcode; dob" }],
  ["Equality Match on name, surname and dob", { Model: "Equality Match", MVar: "name,surname,dob" }],
  [
    "Rule Based, blocked on postcode",
    {
      ...BY_POSTCODE,
      Model: "Rule Based",
      Rule: "Jaro[surname]>=0.9 And Equality[dob] Or Jaro[name]>=0.9 And Equality[street]",
    },
  ],
];

function report(title: string, { seconds, gigabytes, stdout }: Measure): void {
  printRow(title, /([\d,]+) pairs/.exec(stdout)?.[1] ?? "", seconds.toFixed(1), gigabytes.toFixed(2));
}

async function oneLargeBlock(): Promise<Measure> {
  const [a, b] = linesOf(await dataSet("register", { size: 50_000 })).map((lines) =>
    lines.map((line, i) => (i % 10 === 0 ? line : line.replace(/[^,]*$/, "99999"))),
  );
  return classic(derived("skewed", { "a.csv": a, "b.csv": b }), BY_POSTCODE);
}

/** 20,000 records a side, each of A with five random partners, under ten rule weights. */
function oneLargeComponent(): Measure {
  const random = new Random(1);
  const records = (): string[] => ["x,y", ...Array.from({ length: 20_000 }, () => `${random.below(10)},1`)];
  const pairs = Array.from({ length: 100_000 }, (_, i) => `${1 + (i % 20_000)},${1 + random.below(20_000)}`);
  const folder = derived("component", {
    "a.csv": records(),
    "b.csv": records(),
    "pairs.csv": ["key_dsa,key_dsb", ...pairs],
  });
  const Rule = Array.from({ length: 10 }, (_, window) => `WindowEquality[x]<=${window}`).join(" Or ");
  return classic(folder, { Model: "Rule Based", Rule, Pairs: join(folder, "pairs.csv") });
}

/** Bundles a script of this folder, and times it on a project. */
async function onProject(script: string, project: string): Promise<Measure> {
  // Inside the checkout, from where the worker threads are found.
  const outfile = resolve("bench", "data", `${script}.mjs`);
  const banner = {
    js: 'import { createRequire as from } from "node:module"; const require = from(import.meta.url);',
  };
  const external = ["mysql2", "oracledb", "pg"];
  await build({
    entryPoints: [`bench/${script}.ts`],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    banner,
    external,
  });
  return measure(outfile, project);
}

/** Every other way through the product, so that none is left slow. */
export async function otherPaths(small: string, large: string): Promise<void> {
  printHead("Comparison function, 10,000 x 10,000", "Pairs", "Seconds", "Peak GB");
  for (const { name } of COMPARISONS) {
    const [variable, threshold] = NUMERIC[name] ?? ["street", 0.9];
    const keys = { MVar: `${variable},surname,dob,sex`, MMet: `${name},,,`, MThr: `${threshold},,,` };
    report(name, classic(small, keys));
  }
  printHead("Path, 1,000,000 x 1,000,000 unless said", "Pairs", "Seconds", "Peak GB");
  for (const [title, keys] of SPACES) report(title, classic(large, keys));
  const [a, b] = linesOf(large).map((lines) => lines.slice(0, 500_001));
  const both = derived("both", { "a.csv": [...a, ...b.slice(1)] });
  report("Deduplication of 1,000,000, blocked on postcode", classic(both, { ...BY_POSTCODE, dedup: "Y" }));
  report("Deduplication of 1,000,000, `relais link`", automatic(...filesIn(both)));
  report("90% of 50,000 x 50,000 in one block", await oneLargeBlock());
  report("Optimal 1:1 on one component, pairs from a file", oneLargeComponent());
  report(
    "Reopening to change a threshold, classic",
    await onProject("reopen", classic(large, BY_POSTCODE).project),
  );
  const { project } = automatic(...filesIn(large));
  report("Reopening to change a threshold, automatic", await onProject("reopen", project));
  const round = await onProject("round", project);
  report("20 answers in the menus, and the new result", { ...round, seconds: Number(round.stdout) });
}
