import { CommanderError } from "commander";
import { InputError } from "../engine/errors.ts";
import { explainFailure } from "../workflow/project/failure.ts";
import { warn } from "./output.ts";
import { createProgram } from "./program.ts";

const isClosedPipe = (error: unknown): boolean =>
  (error as NodeJS.ErrnoException | undefined)?.code === "EPIPE";

function exitStatus(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  // The reader has all that it wants, as with `| head`.
  if (isClosedPipe(error)) return 0;
  warn(`relais: ${explainFailure(error)}`);
  return error instanceof InputError ? 2 : 1;
}

export async function runProgram(): Promise<void> {
  process.stdout.on("error", (error) => (process.exitCode = exitStatus(error)));
  try {
    await createProgram().parseAsync();
  } catch (error) {
    process.exitCode = exitStatus(error);
  }
}
