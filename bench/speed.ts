// Prints the tables of docs/performance.md. The arguments choose among the parts; with none, all but the census run.
import { availableParallelism, cpus, totalmem } from "node:os";
import { formatCount } from "../src/engine/words.ts";
import { automatic, BY_POSTCODE, BY_SIMHASH, classic } from "./jobs.ts";
import { otherPaths } from "./paths.ts";
import { smallJobs } from "./small.ts";
import { updates } from "./update.ts";
import {
  accuracyOf,
  dataSet,
  filesIn,
  measure,
  type Measure,
  medians,
  printHead,
  printRow,
} from "./support.ts";

const PARTS = ["duckdb", "small", "update", "scale", "paths", "census"];
const asked = process.argv.length > 2 ? process.argv.slice(2) : PARTS.filter((part) => part !== "census");
if (!asked.every((part) => PARTS.includes(part))) {
  console.error(`Usage: npm run bench -- [${PARTS.join("] [")}]`);
  process.exit(2);
}

type Scored = Measure & { f1?: number };

/** It must follow the run at once, as the next one takes the same folder. */
const scored = (run: Measure & { project: string }): Scored => ({
  ...run,
  f1: accuracyOf(run.project, "entity").f1,
});

function report(title: string, run: Scored, ratio: number, baseline?: number): void {
  printRow(
    title,
    run.seconds.toFixed(2),
    ...(baseline === undefined ? [] : [baseline.toFixed(2)]),
    ratio.toFixed(1),
    run.gigabytes.toFixed(2),
    run.f1?.toFixed(4) ?? "",
  );
}

console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, ${(totalmem() / 2 ** 30).toFixed(0)} GB, Node ${process.version}`,
);
const register = (size: number): Promise<string> => dataSet("register", { size });
const [small, large] = [await register(10_000), await register(1_000_000)];
const WORKLOADS: [string, (folder: string) => Measure & { project: string }][] = [
  ["Classic, Blocking Union", (folder) => classic(folder, BY_POSTCODE)],
  ["`relais link`", (folder) => automatic(...filesIn(folder))],
];

function besideDuckDB(size: string, workloads: typeof WORKLOADS, folder: string, ...key: string[]): void {
  const [{ seconds }, ...runs] = medians<Scored>([
    () => measure("bench/duckdb.mjs", folder, ...key),
    ...workloads.map(
      ([, workload]) =>
        () =>
          scored(workload(folder)),
    ),
  ]);
  runs.forEach((run, i) => report(`${workloads[i][0]}, ${size} a side`, run, seconds / run.seconds, seconds));
}

if (asked.includes("duckdb")) {
  printHead("Workload", "Seconds", "DuckDB", "Times faster", "Peak GB", "F1");
  besideDuckDB("10,000", [["Classic, cross product", classic]], small);
  besideDuckDB(
    "1,000,000",
    [...WORKLOADS, ["Classic, SimHash", (folder) => classic(folder, BY_SIMHASH)]],
    large,
    "postcode",
  );
}

if (asked.includes("small")) smallJobs(large);

if (asked.includes("update")) updates(large);

for (const [part, size] of [
  ["scale", 10_000_000],
  ["census", 36_000_000],
] as const) {
  if (!asked.includes(part)) continue;
  const huge = await register(size);
  printHead(`${formatCount(size)} a side`, "Seconds", "Times as long", "Peak GB", "F1");
  for (const [title, workload] of WORKLOADS) {
    const [{ seconds }] = medians([() => workload(large)]);
    const run = scored(workload(huge));
    report(title, run, run.seconds / seconds);
  }
}

if (asked.includes("paths")) await otherPaths(small, large);
