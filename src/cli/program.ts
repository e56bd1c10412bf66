import { statSync } from "node:fs";
import { isatty } from "node:tty";
import { Command } from "commander";
import { unknownName } from "../engine/choose.ts";
import { InputError } from "../engine/errors.ts";
import { version } from "../workflow/project/installed.ts";
import { examples, type Register } from "./command.ts";
import { askCommand } from "./commands/ask.ts";
import { batchCommand, runBatch } from "./commands/batch.ts";
import { demoCommand } from "./commands/demo.ts";
import { evaluateCommand } from "./commands/evaluate.ts";
import { exportCommand } from "./commands/export.ts";
import { learnCommand } from "./commands/learn.ts";
import { linkCommand } from "./commands/link.ts";
import { profileCommand } from "./commands/profile.ts";
import { reportCommand } from "./commands/report.ts";
import { runCommand } from "./commands/run.ts";
import { summaryCommand } from "./commands/summary.ts";
import { tableCommand } from "./commands/table.ts";
import { updateCommand } from "./commands/update.ts";
import { viewCommand } from "./commands/view.ts";

const COMMANDS: readonly Register[] = [
  linkCommand,
  updateCommand,
  exportCommand,
  askCommand,
  learnCommand,
  summaryCommand,
  batchCommand,
  runCommand,
  tableCommand,
  profileCommand,
  evaluateCommand,
  viewCommand,
  reportCommand,
  demoCommand,
];

async function openMenus(project: string | undefined): Promise<void> {
  if (!isatty(0) || !isatty(1) || process.env.TERM === "dumb") {
    throw new InputError(
      "The menus need a terminal. Without one, run a parameter file: relais batch FILE. See relais --help.",
    );
  }
  const { runApplication } = await import("../screens/terminal/run.tsx");
  await runApplication(project);
}

export function createProgram(): Command {
  const program = new Command("relais")
    .description("Record linkage: an independent implementation of RELAIS 3.0")
    .version(version())
    .argument("[path]", "a project to open in the menus, or a parameter file to run")
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride()
    .addHelpText(
      "after",
      examples(
        "relais link a.csv b.csv --project projects/mine",
        "relais",
        "relais projects/census",
        "relais demo",
        "relais batch batchparam.txt",
        "relais table output/project matchtable",
        "relais evaluate output/project --truth IDENTIFIER",
      ),
    )
    .action(async (path: string | undefined) => {
      const found = path === undefined ? undefined : statSync(path, { throwIfNoEntry: false });
      if (path === undefined || found?.isDirectory()) return openMenus(path);
      if (found) return runBatch(path, {});
      const names = program.commands.map((command) => command.name());
      throw unknownName("command or file", path, names);
    });
  for (const register of COMMANDS) register(program);
  return program;
}
