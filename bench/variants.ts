// Other files made from a public set.
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { Random } from "../src/engine/random.ts";
import { derived, filesIn } from "./support.ts";

interface Table {
  header: string[];
  rows: string[][];
}

/** Takes the files of a set and the name of its truth column. */
export type Variant = (files: Table[], truth: string, random: Random) => Table[];

/** B with the headers c0, c1 and so on, and its columns shuffled. The truth keeps its name. */
export const otherHeaders: Variant = ([a, { header, rows }], truth, random) => {
  const order = random.shuffle([...header.keys()]);
  return [
    a,
    {
      header: order.map((at, i) => (header[at] === truth ? truth : `c${i}`)),
      rows: rows.map((row) => order.map((at) => row[at])),
    },
  ];
};

/** Each record is kept with a chance of one half, so most lose their match. */
export const halved: Variant = (files, _, random) =>
  files.map(({ header, rows }) => ({ header, rows: rows.filter(() => random.chance(1 / 2)) }));

export const stacked: Variant = (files, _, random) => [
  { header: files[0].header, rows: random.shuffle(files.flatMap(({ rows }) => rows)) },
];

const onePerEntity = ({ header, rows }: Table, truth: string): Table => ({
  header,
  rows: [...new Map(rows.map((row) => [row[header.indexOf(truth)], row])).values()],
});

export const withoutDuplicates: Variant = ([a], truth) => [onePerEntity(a, truth)];

/** Two files, with each entity in one of them at most. */
export const withoutOverlap: Variant = ([a, b = a], truth, random) => {
  const entityOf = (row: string[]): string => row[a.header.indexOf(truth)];
  const sides = new Map([...a.rows, ...b.rows].map((row) => [entityOf(row), random.below(2)]));
  return [a, b].map(({ header, rows }, side) =>
    onePerEntity({ header, rows: rows.filter((row) => sides.get(entityOf(row)) === side) }, truth),
  );
};

function tableIn(path: string): Table {
  const [header, ...rows]: string[][] = parse(readFileSync(path), {
    delimiter: path.endsWith(".csv") ? "," : ";",
  });
  return { header, rows };
}

const lineOf = (cells: string[]): string => cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join();

/** Writes a variant of some files, and gives the paths. They last until the next call. */
export function variantOf(variant: Variant, paths: string[], truth: string, seed: number): string[] {
  const files = variant(paths.map(tableIn), truth, new Random(seed)).map(({ header, rows }, side) => [
    `${"ab"[side]}.csv`,
    [header, ...rows].map(lineOf),
  ]);
  return filesIn(derived("variant", Object.fromEntries(files)));
}
