import { once } from "node:events";
import { parentPort } from "node:worker_threads";

// What a command tells the thread that supervises it, if there is one.

/** What must be cleared away if the command is interrupted. */
export type Leftover = { project: string } | { scratch: string };
export type Message = Leftover | { prompt: string };

export const announce = (message: Message): void => parentPort?.postMessage(message);

/**
 * Has the supervisor ask for a password, as only the main thread can read the terminal. Undefined with no
 * supervisor.
 */
export async function askSupervisor(prompt: string): Promise<string | undefined> {
  if (!parentPort) return undefined;
  announce({ prompt });
  const [secret] = await once(parentPort, "message");
  return secret;
}
