import { InputError } from "../../engine/errors.ts";

const FULL = "The disk is full. Free some space and run again.";
const DENIED = "Check the permissions of the file and its folder, or choose another place.";

const REMEDIES: Record<string, string> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  EFBIG: "The file has reached the size that this system allows. Choose another place.",
  EACCES: DENIED,
  EPERM: DENIED,
  EROFS: DENIED,
  EIO: "The disk or the file server failed. Run again, and tell the administrator if it recurs.",
};

/** An error in the user's words. Only a fault of the program itself keeps its stack. */
export function explainFailure(error: unknown): string {
  if (error instanceof InputError || !(error instanceof Error))
    return error instanceof Error ? error.message : String(error);
  const { code = "", message, stack } = error as NodeJS.ErrnoException;
  if (code === "WORKER_DIED" || code === "NOT_IN_PLACE") return message;
  if (/^E[A-Z]+$/.test(code))
    return `${message}. ${REMEDIES[code] ?? "Check the path."} Earlier results are intact.`;
  if (/allocation failed|out of memory/i.test(message)) {
    return "The machine ran out of memory. Earlier results are intact. Use a finer blocking key or a larger machine.";
  }
  return `Unexpected failure, which is a fault of relais. Earlier results are intact.\n${stack ?? message}`;
}
