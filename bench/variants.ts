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

/** The given name and the surname in one column. */
export const wholeNames =
  (given: string, surname: string): Variant =>
  (files) =>
    files.map(({ header, rows }) => {
      const [first, last] = [given, surname].map((name) => header.indexOf(name));
      const joined = (row: string[], name: string): string[] => row.with(first, name).toSpliced(last, 1);
      return {
        header: joined(header, "full_name"),
        rows: rows.map((row) => joined(row, `${row[first]} ${row[last]}`.trim())),
      };
    });

const NOTES = ["paid", "letter", "sent", "back", "closed", "moved", "old", "file"];

const withColumn =
  (value: (random: Random) => string): Variant =>
  (files, _, random) =>
    files.map(({ header, rows }) => ({
      header: [...header, "extra"],
      rows: rows.map((row) => [...row, value(random)]),
    }));

/** Each adds a column that says nothing of which records match. */
export const USELESS_COLUMNS: Record<string, Variant> = {
  Category: withColumn((random) => random.pick("ABCDE")),
  Amount: withColumn((random) => (random.below(100_000) / 100).toFixed(2)),
  Date: withColumn((random) =>
    new Date(Date.UTC(2020, 0, 1 + random.below(1500))).toISOString().slice(0, 10),
  ),
  Code: withColumn((random) =>
    random
      .below(2 ** 32)
      .toString(16)
      .padStart(8, "0"),
  ),
  Words: withColumn((random) => [0, 1, 2].map(() => random.pick(NOTES)).join(" ")),
  "Nearly empty": withColumn((random) => (random.chance(0.01) ? random.pick(NOTES) : "")),
};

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

export function tableIn(path: string): Table {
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
