// `relais link` on small files, against its own time at a million a side.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { formatCount } from "../src/engine/words.ts";
import { generate } from "./generate/index.ts";
import { automatic, linkWithout } from "./jobs.ts";
import { layoutOf, PUBLIC_SETS } from "./required.ts";
import { derived, filesIn, medians, printHead, printRow } from "./support.ts";

const PUBLIC_DATA = "../shared/data";
const SMALL = 40_000;

/** 1,000 records a side of the same people in several registers, side by side, cut to `width` columns and the truth. */
function wide(width: number): string {
  const registers = [1, 2, 3, 4].map((seed) =>
    generate("register", { size: 1200, seed, overlap: 1 }).map((file) => ({
      columns: file.columns.slice(1).map((name) => `${name}${seed}`),
      values: new Map(Array.from(file.rows(), ([entity, ...values]) => [Number(entity), values])),
    })),
  );
  const lines = (side: number): string[] => {
    const files = registers.map((both) => both[side]);
    const entities = [...files[0].values.keys()].filter((entity) => entity % 6 !== side);
    return [
      ["entity", ...files.flatMap(({ columns }) => columns)],
      ...entities.map((entity) => [entity, ...files.flatMap(({ values }) => values.get(entity) ?? [])]),
    ].map((cells) => cells.slice(0, 1 + width).join());
  };
  return derived(`wide-${width}`, { "a.csv": lines(0), "b.csv": lines(1) });
}

interface SmallJob {
  title: string;
  paths: string[];
  records: number;
  columns: number;
}

function jobOn(title: string, folder: string): SmallJob {
  const paths = layoutOf(title)
    .files.map((name) => join(folder, name))
    .filter(existsSync);
  const files = paths.map((path) => readFileSync(path, "utf8").trimEnd().split("\n"));
  const records = files.reduce((count, lines) => count + lines.length - 1, 0);
  return { title, paths, records, columns: files[0][0].split(/[,;]/).length - 1 };
}

export function smallJobs(large: string): void {
  const names = Object.keys(PUBLIC_SETS).filter((name) => existsSync(join(PUBLIC_DATA, name)));
  const jobs = [
    ...names.map((name) => jobOn(name, join(PUBLIC_DATA, name))),
    ...[6, 12, 25].map((width) => jobOn("Generated", wide(width))),
  ].filter(({ records }) => records < SMALL);
  const [million, ...times] = medians([
    () => automatic(...filesIn(large)),
    ...jobs.map(
      ({ title, paths }) =>
        () =>
          linkWithout(layoutOf(title).truth, paths),
    ),
  ]).map(({ seconds }) => seconds);
  printHead("`relais link`", "Records", "Columns", "Seconds", "Share");
  printRow("The register", "2,000,000", "7", million.toFixed(1), "100%");
  jobs.forEach(({ title, records, columns }, i) => {
    const share = `${Math.round((100 * times[i]) / million)}%`;
    printRow(title, formatCount(records), String(columns), times[i].toFixed(1), share);
  });
}
