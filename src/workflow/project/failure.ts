import { InputError } from "../../engine/errors.ts";
import { explainSystemError } from "../../io/system-errors.ts";

/** An error in the user's words. Only a fault of the program itself keeps its stack. */
export function explainFailure(error: unknown): string {
  if (error instanceof InputError || !(error instanceof Error))
    return error instanceof Error ? error.message : String(error);
  const { code, message, stack } = error as NodeJS.ErrnoException;
  if (code === "WORKER_DIED" || code === "NOT_IN_PLACE") return message;
  const ofSystem = explainSystemError(error);
  if (ofSystem) return `${ofSystem} Earlier results are intact.`;
  if (/allocation failed|out of memory/i.test(message)) {
    return "The machine ran out of memory. Earlier results are intact. Use a finer blocking key or a larger machine.";
  }
  return `Unexpected failure, which is a fault of relais. Earlier results are intact.\n${stack ?? message}`;
}
