import { isatty } from "node:tty";
import { AUDIT } from "../../engine/audit/constants.ts";
import { InputError } from "../../engine/errors.ts";
import { TEACHING } from "../../engine/graded/constants.ts";
import { CSV } from "../../io/write/escape.ts";
import { encodeTable } from "../../io/write/encoder.ts";
import { writeFully } from "../../io/write/files.ts";
import { auditQuestions } from "../../workflow/audit/ask.ts";
import { questionsFor, questionTable } from "../../workflow/teach/questions.ts";
import { examples, onProject, type Register, wholeNumber } from "../command.ts";

interface AskOptions {
  count?: number;
  audit?: boolean;
  seed?: number;
}

async function ask(path: string, { count, audit, seed }: AskOptions): Promise<void> {
  if (seed !== undefined && !audit)
    throw new InputError("--seed is for an audit. Add --audit, or leave it out.");
  const table = await onProject(path, audit ? "write" : "read", {}, async (project) => {
    const pairs = await (audit
      ? auditQuestions(project, count, seed)
      : questionsFor(project, count ?? TEACHING.recent));
    if (pairs.length === 0)
      project.notice(
        audit ? "Every pair of the audit is answered. --count adds more." : "No pair is left to ask.",
      );
    return questionTable(project, pairs, audit ? "audit" : "teach");
  });
  encodeTable(table, { ...CSV, guard: true, terminal: isatty(1) }, (bytes) => writeFully(1, bytes));
}

export const askCommand: Register = (program) =>
  program
    .command("ask")
    .description("print pairs for a person to answer, as CSV")
    .argument("<project>", "the project folder")
    .option(
      "--count <n>",
      `at most this many (default: ${TEACHING.recent}, or ${AUDIT.pairs} for an audit)`,
      wholeNumber(1, 10_000),
    )
    .option("--audit", "draw a random sample, whose answers measure the errors and teach nothing")
    .option("--seed <n>", "draw another sample for the audit (default: 1)", wholeNumber(0, 2 ** 31 - 1))
    .addHelpText(
      "after",
      examples("relais ask projects/mine > questions.csv", "relais ask projects/mine --audit > audit.csv"),
    )
    .action(ask);
