import { InvalidArgumentError } from "commander";
import stringWidth from "string-width";
import type { Linkage } from "../../engine/columns/linkage.ts";
import { type HeldTable, rowsOf } from "../../engine/columns/table.ts";
import { formatCount, printable } from "../../engine/words.ts";
import { readLinkage, type Reference, referenceTable } from "../../workflow/profile/files.ts";
import { profileOf, type ProfileOptions } from "../../workflow/profile/indicators.ts";
import { frequencyTable, profileTables } from "../../workflow/profile/tables.ts";
import { examples, type Register, wholeNumber } from "../command.ts";
import { say, warn } from "../output.ts";

interface Options extends ProfileOptions {
  separator?: string;
  accuracy?: Reference[];
  consistency?: Reference[];
  frequencies?: string;
}

/** Reads `NAME=FILE`, or `NAME,OTHER=FILE`, and adds it to those given before. */
const reference =
  (count: number) =>
  (text: string, earlier: Reference[] = []): Reference[] => {
    const [, names = "", file] = /^([^=]+)=(.+)$/.exec(text) ?? [];
    const variables = count === 1 ? [names] : names.split(",");
    if (file && variables.length === count) return [...earlier, { variables, file }];
    throw new InvalidArgumentError(`Write it as ${count === 1 ? "NAME" : "NAME,OTHER"}=FILE.`);
  };

/** A title and a table in aligned columns, numbers to the right. */
function section(title: string, table: HeldTable): string[] {
  const rows = [table.columns, ...rowsOf(table)].map((row) => row.map(printable));
  const columns = table.columns.map((_, i) => ({
    width: rows.reduce((most, row) => Math.max(most, stringWidth(row[i])), 0),
    numeric: rows.slice(1).every((row) => /^[\d.]*$/.test(row[i])),
  }));
  const pad = (cell: string, i: number): string => {
    const gap = " ".repeat(columns[i].width - stringWidth(cell));
    return columns[i].numeric ? gap + cell : cell + gap;
  };
  return rows.length > 1 ? [title, ...rows.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd()), ""] : [];
}

async function report(linkage: Linkage, options: Options): Promise<string[]> {
  if (options.frequencies)
    return section(
      `Frequency distribution of ${options.frequencies}`,
      frequencyTable(linkage, options.frequencies),
    );
  const references = await referenceTable(linkage, options);
  const profile = profileOf(linkage, options);
  const tables = profileTables(profile);
  const suggested = (use: "blocking" | "matching"): string[] => [
    `Suggested ${use} variables, best first`,
    ...profile[use].map(
      ({ variable, verdict, reason }, i) => `  ${i + 1}. ${variable} (${verdict}). ${reason}`,
    ),
    "",
  ];
  return [
    ...section("Completeness, categories and entropy", tables.indicators),
    ...section("Against reference files", references),
    ...section(
      `Blocking adequacy (share of blocks under ${formatCount(profile.blockLimit)} pairs)`,
      tables.blocking_adequacy,
    ),
    ...section("Correlation (1 is independence)", tables.correlation),
    ...suggested("blocking"),
    ...suggested("matching"),
  ];
}

export const profileCommand: Register = (program) =>
  program
    .command("profile")
    .description("measure the variables of one or two files, and suggest which to block and match on")
    .argument("<a>", "the first file")
    .argument("[b]", "the second file; without it, the first is profiled for deduplication")
    .option("--variables <names>", "only these, separated by commas", (text) => text.split(","))
    .option(
      "--block-limit <pairs>",
      "a block is adequate if it has fewer pairs than this (default: 1000000)",
      wholeNumber(1, Number.MAX_SAFE_INTEGER),
    )
    .option("--accuracy <name=file>", "the share of a variable's values that a dictionary has", reference(1))
    .option("--consistency <name,other=file>", "the share of value pairs that a file allows", reference(2))
    .option("--frequencies <name>", "print this variable's frequency distribution instead")
    .option("--separator <character>", "the files' separator (default: detect it)")
    .addHelpText(
      "after",
      examples(
        "relais profile census_a.txt census_b.txt",
        "relais profile people.csv --accuracy NATION=nations.txt",
      ),
    )
    .action(async (a: string, b: string | undefined, options: Options) => {
      const linkage = await readLinkage(b === undefined ? [a] : [a, b], options.separator, warn);
      say((await report(linkage, options)).slice(0, -1));
    });
