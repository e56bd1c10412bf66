import { statSync } from "node:fs";
import { Command } from "commander";
import { unknownName } from "../engine/choose.ts";
import { version } from "../workflow/installed.ts";
import { examples, type Register } from "./command.ts";
import { batchCommand, runBatch } from "./commands/batch.ts";
import { demoCommand } from "./commands/demo.ts";
import { evaluateCommand } from "./commands/evaluate.ts";
import { profileCommand } from "./commands/profile.ts";
import { runCommand } from "./commands/run.ts";
import { tableCommand } from "./commands/table.ts";

const COMMANDS: readonly Register[] = [
  batchCommand,
  runCommand,
  tableCommand,
  profileCommand,
  evaluateCommand,
  demoCommand,
];

export function createProgram(): Command {
  const program = new Command("relais")
    .description("Record linkage: an independent implementation of RELAIS 3.0")
    .version(version())
    .argument("[path]", "a parameter file to run")
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride()
    .addHelpText(
      "after",
      examples(
        "relais demo",
        "relais batch batchparam.txt",
        "relais table output/project matchtable",
        "relais evaluate output/project --truth IDENTIFIER",
      ),
    )
    .action(async (path: string | undefined) => {
      if (path === undefined) return program.help();
      if (statSync(path, { throwIfNoEntry: false })?.isFile()) return runBatch(path, {});
      const names = program.commands.map((command) => command.name());
      throw unknownName("command or file", path, names);
    });
  for (const register of COMMANDS) register(program);
  return program;
}
