import { Argument, Command } from "commander";
import { InputError } from "../../src/engine/errors.ts";
import { generate, SHAPES, writeFiles } from "./index.ts";
import type { Options } from "./shape.ts";

const command = new Command("npm run generate --")
  .description("Writes made-up files whose true matches are known.")
  .addArgument(new Argument("<shape>", "the kind of data").choices(SHAPES.map((shape) => shape.name)))
  .argument("<records>", "records in each file", Number)
  .argument("<folder>", "where the files go")
  .option("--seed <number>", "another seed gives other records (default: 1)", Number)
  .option("--overlap <share>", "share of A that is in B too, or share of duplicates, from 0 to 1", Number)
  .action(async (shape: string, size: number, folder: string, options: Partial<Options>) => {
    console.log((await writeFiles(generate(shape, { ...options, size }), folder)).join("\n"));
  });

try {
  await command.parseAsync();
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  command.error(error.message, { exitCode: 2 });
}
