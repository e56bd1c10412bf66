import { InputError } from "../../engine/errors.ts";
import { printable } from "../../engine/words.ts";

/** A fault at a line of the file being read. */
export class LineError extends InputError {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

/** A fault just after the text delivered so far. `TextWindow`, which counts lines, makes it a `LineError`. */
export class TextError extends InputError {}

/**
 * A handler for the errors of a library that reads a binary format, all of which mean the same to the user.
 */
export const damaged =
  (kind: string) =>
  (error: unknown): never => {
    if (error instanceof InputError || (error as NodeJS.ErrnoException).syscall) throw error;
    const cause = printable((error as Error).message.slice(0, 80));
    throw new InputError(`The ${kind} is damaged or cut short (${cause}). Copy or save it again.`);
  };

const SYSTEM_FAULTS: Record<string, string> = {
  ENOENT: "There is no such file. Check the path.",
  ENOTDIR: "There is no such file. Check the path.",
  EISDIR: "This is a folder. Name a file in it.",
  EACCES: "You have no permission to read this file.",
  EPERM: "You have no permission to read this file.",
  ELOOP: "The path is a loop of symbolic links.",
  ENAMETOOLONG: "The path is too long.",
  ERR_INVALID_ARG_VALUE: "This is not a valid path.",
  Z_BUF_ERROR: "The compressed file is cut short. Copy it again.",
  Z_DATA_ERROR: "The compressed file is damaged. Copy it again.",
};

/** Runs `read`, and makes whatever is wrong with the file an input error that names it. */
export async function reading<T>(path: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof LineError) throw new InputError(`${path}, line ${error.line}: ${error.message}`);
    if (error instanceof InputError) throw new InputError(`${path}: ${error.message}`);
    const { code = "", syscall } = error as NodeJS.ErrnoException;
    const fault = SYSTEM_FAULTS[code] ?? (syscall && `The file cannot be read (${code}).`);
    throw fault ? new InputError(`${path}: ${fault}`) : error;
  }
}
