import { InvalidArgumentError } from "commander";
import { readLinkage, type Reference } from "../../workflow/profile/files.ts";
import { examples, type Register, wholeNumber } from "../command.ts";
import { say, warn } from "../output.ts";
import type { ReportOptions } from "../profile-report.ts";

/** Reads `NAME=FILE`, or `NAME,OTHER=FILE`, and adds it to those given before. */
const reference =
  (count: number) =>
  (text: string, earlier: Reference[] = []): Reference[] => {
    const [, names = "", file] = /^([^=]+)=(.+)$/.exec(text) ?? [];
    const variables = count === 1 ? [names] : names.split(",");
    if (file && variables.length === count) return [...earlier, { variables, file }];
    throw new InvalidArgumentError(`Write it as ${count === 1 ? "NAME" : "NAME,OTHER"}=FILE.`);
  };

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
    .action(async (a: string, b: string | undefined, options: ReportOptions & { separator?: string }) => {
      // Measuring the width of text takes long to load, which the other commands are spared.
      const { profileReport } = await import("../profile-report.ts");
      const linkage = await readLinkage(b === undefined ? [a] : [a, b], options.separator, warn);
      say((await profileReport(linkage, options)).slice(0, -1));
    });
