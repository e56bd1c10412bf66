import { join } from "node:path";
import { automatic } from "./jobs.ts";
import {
  derived,
  filesIn,
  linesOf,
  type Measure,
  measure,
  printHead,
  printRow,
  RELAIS,
  RUNS,
} from "./support.ts";

/** An update that adds 1% to each file, beside a fresh run on the new files. The two take turns, and the median ratio is kept. */
export function updates(large: string): void {
  const [a, b] = linesOf(large);
  const stacked = [...a.slice(0, 500_001), ...b.slice(1, 500_001)];
  const jobs: [string, Record<string, string[]>][] = [
    ["Linking, 1,000,000 a side", { "a.csv": a, "b.csv": b }],
    ["Deduplication of 1,000,000", { "a.csv": stacked }],
  ];
  printHead("1% added", "Update", "Fresh run", "Share", "Peak GB");
  for (const [title, files] of jobs) {
    const cut = Object.entries(files).map(([name, lines]) => [name, lines.slice(0, -10_000)]);
    const [earlier, later] = [derived("earlier", Object.fromEntries(cut)), derived("later", files)];
    const turn = (): { update: Measure; share: number } => {
      const { project } = automatic(...filesIn(earlier));
      const update = measure(
        RELAIS,
        "update",
        project,
        ...Object.keys(files).map((name) => join(later, name)),
      );
      return { update, share: update.seconds / automatic(...filesIn(later)).seconds };
    };
    const { update, share } = Array.from({ length: RUNS }, turn).sort((x, y) => x.share - y.share)[RUNS >> 1];
    const seconds = [update.seconds, update.seconds / share].map((time) => time.toFixed(2));
    printRow(title, ...seconds, `${Math.round(100 * share)}%`, update.gigabytes.toFixed(2));
  }
}
