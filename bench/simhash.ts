// Prints the table of docs/search-spaces.md: SimHash's pairs and blocking recall for its settings.
import { join } from "node:path";
import { DEFAULT_MISSING } from "../src/engine/columns/dataset.ts";
import { associate, Linkage } from "../src/engine/columns/linkage.ts";
import { blockingRecall } from "../src/engine/evaluate/evaluate.ts";
import { blockSpace, keyOf, passOf } from "../src/engine/space/blocks.ts";
import { countPairs, pairsAtMost } from "../src/engine/space/count.ts";
import type { SimHashSettings } from "../src/engine/space/method.ts";
import { DEFAULT_SIMHASH, simHash } from "../src/engine/space/simhash.ts";
import { formatCount } from "../src/engine/words.ts";
import { singleThread } from "../src/engine/worker-pool.ts";
import { readDataset } from "../src/io/read/files.ts";
import { printRow } from "./support.ts";

const KEYS = [
  ["given_name", "surname"],
  ["given_name", "surname", "address_1", "suburb", "date_of_birth"],
];
const CHANGES: Partial<SimHashSettings>[] = [
  {},
  ...[3, 4].map((gramSize) => ({ gramSize })),
  ...[30, 35, 40, 50].map((threshold) => ({ threshold })),
  ...[4, 8, 16, 32].map((rotations) => ({ rotations })),
  { weights: "tf-idf" },
  { threshold: 35, rotations: 16 },
  { threshold: 35, rotations: 16, weights: "tf-idf" },
];

const folder = process.argv[2];
if (!folder) {
  console.error("Usage: npm run bench:simhash -- FOLDER, where FOLDER holds a.csv and b.csv of febrl4.");
  process.exit(2);
}
const [a, b] = await Promise.all(
  ["a.csv", "b.csv"].map(async (name) => (await readDataset(join(folder, name), {})).dataset),
);
const names = a.columns.map(({ name }) => name);
const linkage = new Linkage(a, b, associate(names, names), DEFAULT_MISSING);
const truth = linkage.variable("entity");

printRow("SHParam", "Short key: pairs", "recall", "Long key: pairs", "recall");
printRow("---", "--:", "--:", "--:", "--:");
for (const change of CHANGES) {
  const settings = { ...DEFAULT_SIMHASH, ...change };
  const { gramSize, threshold, rotations, weights } = settings;
  const cells = [[gramSize, threshold, rotations, Number(weights === "tf-idf")].join()];
  for (const sortKey of KEYS) {
    const { layout } = await simHash.lay(linkage, { sortKey, simHash: settings }, singleThread);
    cells.push(
      formatCount((await countPairs(layout, singleThread)).pairs),
      blockingRecall(layout, truth).toFixed(4),
    );
  }
  printRow(...cells);
}

const ceilings = KEYS.flatMap((key) => {
  const { a, b } = keyOf(linkage, key);
  const complete = { a: a.map((code) => Math.min(code, 0)), b: b.map((code) => Math.min(code, 0)), size: 1 };
  const { layout } = blockSpace([passOf(complete, false)], false);
  return [formatCount(pairsAtMost(layout)), blockingRecall(layout, truth).toFixed(4)];
});
printRow("All pairs with a complete key", ...ceilings);
