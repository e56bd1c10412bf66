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
  median,
  printHead,
  printRow,
} from "./support.ts";

const PARTS = ["duckdb", "small", "update", "scale", "paths", "census"];
const asked = process.argv.length > 2 ? process.argv.slice(2) : PARTS.filter((part) => part !== "census");
if (!asked.every((part) => PARTS.includes(part))) {
  console.error(`Usage: npm run bench -- [${PARTS.join("] [")}]`);
  process.exit(2);
}

function report(title: string, run: Measure & { project: string }, ratio: number, baseline?: number): void {
  const f1 = accuracyOf(run.project, "entity").f1.toFixed(4);
  printRow(
    title,
    run.seconds.toFixed(2),
    ...(baseline === undefined ? [] : [baseline.toFixed(2)]),
    ratio.toFixed(1),
    run.gigabytes.toFixed(2),
    f1,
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

if (asked.includes("duckdb")) {
  const duckdb = (...args: string[]): number => median(() => measure("bench/duckdb.mjs", ...args)).seconds;
  printHead("Workload", "Seconds", "DuckDB", "Times faster", "Peak GB", "F1");
  const [crossed, cross] = [duckdb(small), median(() => classic(small))];
  report("Classic, cross product, 10,000 a side", cross, crossed / cross.seconds, crossed);
  const blocked = duckdb(large, "postcode");
  const simHash = ["Classic, SimHash", (folder: string) => classic(folder, BY_SIMHASH)] as const;
  for (const [title, workload] of [...WORKLOADS, simHash]) {
    const run = median(() => workload(large));
    report(`${title}, 1,000,000 a side`, run, blocked / run.seconds, blocked);
  }
}

if (asked.includes("small")) smallJobs(large);

if (asked.includes("update")) updates(large);

for (const [part, size] of [
  ["scale", 10_000_000],
  ["census", 30_000_000],
] as const) {
  if (!asked.includes(part)) continue;
  const huge = await register(size);
  printHead(`${formatCount(size)} a side`, "Seconds", "Times as long", "Peak GB", "F1");
  for (const [title, workload] of WORKLOADS) {
    const { seconds } = median(() => workload(large));
    const run = workload(huge);
    report(title, run, run.seconds / seconds);
  }
}

if (asked.includes("paths")) await otherPaths(small, large);
