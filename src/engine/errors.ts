/** A fault in what the user gave. The message says what is wrong, where, and how to mend it. */
export class InputError extends Error {
  override name = "InputError";
}

/** Runs `action`, and puts `place` (a file and line, say) before the message of an input error. */
export function at<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}

/** An error as it crosses between threads, which keep only plain data. */
export interface SentError {
  name: string;
  message: string;
  stack?: string;
  code?: string;
}

export function sendError(error: unknown): SentError {
  if (!(error instanceof Error)) return { name: "Error", message: String(error) };
  const { name, message, stack, code } = error as Error & { code?: string };
  return { name, message, stack, code };
}

export function receiveError(sent: SentError): Error {
  return Object.assign(sent.name === "InputError" ? new InputError() : new Error(), sent);
}

/** Ends a command with no message: the user went back, or cancelled. */
export class Abandoned extends Error {}
