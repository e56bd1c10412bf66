// Prints the tables of docs/automatic.md. The argument is the folder of the public data sets.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { formatCount } from "../src/engine/words.ts";
import { accuracyOf, dataSet, filesIn, fresh, measure, printHead, printRow, RELAIS } from "./support.ts";

const PUBLIC = ["census", "febrl4", "febrl3", "essnet", "historical"];

const GENERATED: [title: string, shape: string, size: number, overlap?: number][] = [
  ["Households, 80% overlap", "households", 20_000, 0.8],
  ["Households, 5% overlap", "households", 20_000, 0.05],
  ["Households, no overlap", "households", 20_000, 0],
  ["One file, 30% duplicates", "duplicates", 20_000, 0.3],
  ["One file, 2% duplicates", "duplicates", 20_000, 0.02],
  ["One file, no duplicates", "duplicates", 20_000, 0],
  ["Three weak columns", "weak", 5000],
  ["Firms with addresses", "firms", 10_000],
  ["Payments", "payments", 10_000],
];

/** Not the seed of the tests, nor one that was used in working out the method. */
const SEED = 90210;

function report(title: string, files: string[], truth: string): void {
  const project = fresh("accuracy");
  const { seconds } = measure(RELAIS, "link", ...files, "--project", project, "--ignore", truth);
  const { precision, recall, f1, truePairs, links } = accuracyOf(project, truth);
  const { steps } = JSON.parse(readFileSync(join(project, "project.json"), "utf8"));
  const estimated = steps.find(({ step }: { step: string }) => step === "graded-model").outcome.truePairs;
  const rates = [precision, recall, f1].map((rate) => (truePairs > 0 ? rate.toFixed(4) : "-"));
  printRow(title, ...[truePairs, estimated, links].map(formatCount), ...rates, seconds.toFixed(1));
}

const COLUMNS = ["True pairs", "Estimated", "Links", "Precision", "Recall", "F1", "Seconds"];
const folder = process.argv[2] ?? join("..", "shared", "data");

if (existsSync(folder)) {
  printHead("Public data", ...COLUMNS);
  for (const name of PUBLIC) {
    const census = ["census_a.txt", "census_b.txt"].map((file) => join(folder, name, file));
    if (name === "census") report(name, census, "IDENTIFIER");
    else report(name, filesIn(join(folder, name)), "entity");
  }
} else
  console.error(`${folder} is not there, so the public data is left out. Name its folder as the argument.`);

printHead("Generated data", ...COLUMNS);
for (const [title, shape, size, overlap] of GENERATED) {
  const options = { size, seed: SEED, ...(overlap === undefined ? {} : { overlap }) };
  report(title, filesIn(await dataSet(shape, options)), "entity");
}
