import { createInterface } from "node:readline";
import { aside } from "./output.ts";

/** Asks on the terminal without showing what is typed. */
export function askSecret(prompt: string): Promise<string> {
  // With no output stream, the line is edited as usual but never echoed.
  const reader = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  aside(`${prompt}: `);
  return new Promise((resolve) => {
    let answered = false;
    reader.once("line", (line) => {
      answered = true;
      reader.close();
      resolve(line);
    });
    // Ctrl+C and Ctrl+D both close the reader, which gives the terminal back first.
    reader.once("close", () => {
      aside("\n");
      if (!answered) process.kill(process.pid, "SIGINT");
    });
  });
}
