// Prints the table of docs/accuracy.md on added, dropped and joined columns. The argument is as for accuracy.ts.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { f1Of, isUnnoticed, pathsOf, run, runVariant } from "./linking.ts";
import { layoutOf, PUBLIC_SETS } from "./required.ts";
import { printHead, printRow } from "./support.ts";
import { tableIn, USELESS_COLUMNS, wholeNames } from "./variants.ts";

/** The columns of the given name and the surname. */
const NAMES: Record<string, [string, string] | undefined> = {
  census: ["NAME", "SURNAME"],
  febrl4: ["given_name", "surname"],
  febrl3: ["given_name", "surname"],
  essnet: ["pername1", "pername2"],
  historical: ["first_name", "surname"],
  pseudopeople: ["first_name", "last_name"],
  rldata10000: ["fname_c1", "lname_c1"],
  brl: ["gname", "fname"],
  union_army: ["first_name", "last_name"],
  patients: ["First Name", "Last Name"],
  foreigners: ["fname", "surname"],
};

const folder = process.argv[2] ?? join("..", "shared", "data");
if (!existsSync(folder)) throw new Error(`${folder} is not there. Name the data's folder as the argument.`);

printHead(
  "Other columns",
  "Largest change by a useless one",
  "Worst F1 without one",
  "Which",
  "Poor, with no doubt",
  "F1 with whole names",
);
for (const set of Object.keys(PUBLIC_SETS)) {
  const { truth } = layoutOf(set);
  const paths = pathsOf(folder, set);
  const { f1 } = run(paths, truth);
  const changes = Object.values(USELESS_COLUMNS).map((added) =>
    Math.abs(runVariant(added, folder, set).f1 - f1),
  );
  const columns = tableIn(paths[0]).header.filter((column) => column !== truth);
  const without = (columns.length > 1 ? columns : [])
    .map((column) => ({ column, ...run(paths, truth, column) }))
    .sort((x, y) => x.f1 - y.f1);
  const unnoticed = without.filter(isUnnoticed);
  const names = NAMES[set];
  printRow(
    set,
    Math.max(...changes).toFixed(4),
    ...(without.length > 0
      ? [without[0].f1.toFixed(4), without[0].column, `${unnoticed.length} of ${without.length}`]
      : ["", "", ""]),
    names ? f1Of(runVariant(wholeNames(...names), folder, set)) : "",
  );
}
