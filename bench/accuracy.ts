// Prints the tables of docs/accuracy.md. The argument is the folder of the public data sets; the situations lie in
// `cases` beside it.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { formatCount } from "../src/engine/words.ts";
import { type Answered, type Audits, withAnswers } from "./answers.ts";
import { f1Of, pathsOf, run, runVariant, SEEDS } from "./linking.ts";
import { layoutOf, LINKING_SETS, PUBLIC_SETS, SITUATIONS } from "./required.ts";
import { dataSet, filesIn, printHead, printRow } from "./support.ts";
import { halved, otherHeaders, stacked, withoutDuplicates, withoutOverlap } from "./variants.ts";

const GENERATED: [title: string, shape: string, size: number, overlap?: number, ignore?: string][] = [
  ["Households, 80% overlap", "households", 10_000, 0.8],
  ["Households, 5% overlap", "households", 10_000, 0.05],
  ["Households, no overlap", "households", 10_000, 0],
  ["One file, 30% duplicates", "duplicates", 10_000, 0.3],
  ["One file, 2% duplicates", "duplicates", 10_000, 0.02],
  ["One file, no duplicates", "duplicates", 10_000, 0],
  ["One file of 500,000, 0.2% duplicates", "duplicates", 500_000, 0.002],
  ["One file of 500,000, no duplicates", "duplicates", 500_000, 0],
  ["300,000 on names, sex and birth date", "households", 300_000, 0.01, "nationality,street,postcode"],
  ["Three weak columns", "weak", 5000],
  ["Firms with addresses", "firms", 5000],
  ["300,000 firms, no overlap", "firms", 300_000, 0],
  ["300,000 firms, 90 in common", "firms", 300_000, 0.0003],
  ["Books with authors, 10% duplicates", "books", 5000],
  ["Books with authors, no duplicates", "books", 5000, 0],
  ["Customers with e-mail, 10% duplicates", "customers", 30_000],
  ["Customers with e-mail, no duplicates", "customers", 30_000, 0],
  ["Payments", "payments", 5000],
  ["50 against 500,000", "list", 500_000],
  ["The same on names, sex and birth date", "list", 500_000, undefined, "nationality,street,postcode"],
];

/** The sets of households, and the columns to leave out. */
const WITH_NO_BIRTH_DATE = [
  ["essnet", "dob_day,dob_mon,dob_year"],
  ["pseudopeople", "date_of_birth"],
];

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;

/** The F1 of each set that has been run. */
const reached = new Map<string, number>();

const answered = new Map<string, Answered>();

async function report(title: string, folder: string, required: Record<string, number>): Promise<void> {
  if (!existsSync(folder))
    return console.error(
      `${folder} is not there, so it is left out. Name the data's folder as the argument.`,
    );
  printHead(title, "True pairs", "Estimated", "Precision", "Recall", "F1", "Required", "Doubtful", "Seconds");
  const scores = [];
  for (const [set, least] of Object.entries(required)) {
    const { truth } = layoutOf(set);
    const { project, truePairs, estimated, precision, recall, f1, doubtful, seconds } = run(
      pathsOf(folder, set),
      truth,
    );
    const rates = [precision, recall, f1].map((rate) => rate.toFixed(4));
    const bound = `${least}${f1 < least ? " missed" : ""}`;
    printRow(
      set,
      formatCount(truePairs),
      formatCount(estimated),
      ...rates,
      bound,
      doubtful ? "yes" : "",
      seconds.toFixed(1),
    );
    reached.set(set, f1);
    scores.push(f1);
    if (set in PUBLIC_SETS) answered.set(set, await withAnswers(project, truth));
  }
  printRow("Mean", "", "", "", "", mean(scores).toFixed(4), "", "", "");
}

function reportTeaching(): void {
  printHead("F1 after answers", "None", "20", "40", "60", "80", "100", "100, one in 20 wrong");
  const rows = [...answered].map(([set, { right, careless }]) => [
    reached.get(set) ?? NaN,
    ...right,
    careless[careless.length - 1],
  ]);
  [...answered.keys()].forEach((set, i) => printRow(set, ...rows[i].map((f1) => f1.toFixed(4))));
  printRow("Mean", ...rows[0].map((_, k) => mean(rows.map((row) => row[k])).toFixed(4)));
}

function reportAudits(): void {
  printHead("Audits", "Precision held", "Median width", "Recall held", "Median width");
  const all = [...answered].map(([set, { audits }]): [string, Audits] => [set, audits]);
  for (const [set, audits] of [...all, ["All", all.flatMap(([, own]) => own)] as const]) {
    const cells = (["precision", "recall"] as const).flatMap((rate) => {
      const intervals = audits.map((audit) => audit[rate]);
      const held = intervals.filter(({ low, truth, high }) => low <= truth && truth <= high).length;
      const widths = intervals.map(({ low, high }) => high - low).sort((x, y) => x - y);
      return [`${held} of ${intervals.length}`, widths[widths.length >> 1].toFixed(3)];
    });
    printRow(set, ...cells);
  }
}

function reportVariants(folder: string): void {
  printHead("F1 on variants", "As it is", "Half of the records", "A and B as one file", "Other headers in B");
  for (const [set, f1] of [...reached].filter(([name]) => name in PUBLIC_SETS)) {
    const cells = [halved, stacked, otherHeaders].map((variant) => {
      if (variant !== halved && !LINKING_SETS.includes(set)) return "";
      return f1Of(runVariant(variant, folder, set));
    });
    printRow(set, f1.toFixed(4), ...cells);
  }
}

function reportNoTruePairs(folder: string): void {
  printHead("No true pair", "Links in one file", "Links in two files");
  for (const [set, ignore] of [...Object.keys(PUBLIC_SETS).map((name) => [name]), ...WITH_NO_BIRTH_DATE]) {
    const cells = [withoutDuplicates, withoutOverlap].map((variant) => {
      const { links, doubtful } = runVariant(variant, folder, set, ignore);
      return formatCount(links) + (doubtful ? "" : " (no doubt)");
    });
    printRow(ignore ? `${set} with no birth date` : set, ...cells);
  }
}

const folder = process.argv[2] ?? join("..", "shared", "data");
await report("Public data", folder, PUBLIC_SETS);
if (answered.size > 0) {
  reportTeaching();
  reportAudits();
}
await report("Situation", join(folder, "..", "cases"), SITUATIONS);
if (existsSync(folder)) {
  reportVariants(folder);
  reportNoTruePairs(folder);
}

printHead(
  "Generated data",
  "True pairs",
  "Mean F1",
  "Worst F1",
  "Most false links",
  `Doubtful, of ${SEEDS.length}`,
);
for (const [title, shape, size, overlap, ignore] of GENERATED) {
  const runs = [];
  for (const seed of SEEDS) {
    const files = filesIn(
      await dataSet(shape, { size, seed, ...(overlap === undefined ? {} : { overlap }) }),
    );
    runs.push(run(files, "entity", ignore));
  }
  const scores = runs.map(({ f1 }) => f1);
  printRow(
    title,
    formatCount(mean(runs.map(({ truePairs }) => truePairs))),
    ...[mean(scores), Math.min(...scores)].map((f1) => (overlap === 0 ? "-" : f1.toFixed(4))),
    formatCount(Math.max(...runs.map(({ links, precision }) => links * (1 - precision)))),
    String(runs.filter(({ doubtful }) => doubtful).length),
  );
}
