import { once } from "node:events";
import { parentPort } from "node:worker_threads";
import { askSecret } from "./secret.ts";

// What a command tells the thread that supervises it, if there is one.

/** What must be cleared away if the command is interrupted. */
export type Leftover = { project: string } | { scratch: string };
export type Message = Leftover | { prompt: string };

export const announce = (message: Message): void => parentPort?.postMessage(message);

/** Only the main thread can read the terminal. */
export async function askOnTerminal(prompt: string): Promise<string> {
  if (!parentPort) return askSecret(prompt);
  announce({ prompt });
  const [secret] = await once(parentPort, "message");
  return secret;
}
