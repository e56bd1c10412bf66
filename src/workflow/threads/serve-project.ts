import { parentPort, workerData } from "node:worker_threads";
import { InputError, sendError } from "../../engine/errors.ts";
import { openProject } from "../project/open.ts";
import type { Project } from "../project/project.ts";
import type { Ending, Report, Request } from "./host-messages.ts";
import { ProgressClock } from "./progress.ts";

const report = (message: Report): void => parentPort?.postMessage(message);

/** Opens the project of this thread's `ProjectHost`, and answers its calls. */
export function serveProject(calls: Record<string, (project: Project, ...args: never) => unknown>): void {
  const clock = new ProgressClock();
  let answer: ((secret: string | undefined) => void) | undefined;

  const project = openProject(
    workerData as string,
    {
      progress: (progress) => report({ progress: clock.describe(progress) }),
      notice: (notice) => report({ notice }),
      async secret(prompt) {
        report({ prompt });
        const secret = await new Promise<string | undefined>((resolve) => (answer = resolve));
        if (secret === undefined) throw new InputError("No password was given.");
        return secret;
      },
    },
    true,
  );

  async function carryOut(name: string, args: unknown[]): Promise<Ending> {
    const call = calls[name] as (project: Project, ...args: unknown[]) => unknown;
    try {
      return { result: await call(project, ...args) };
    } catch (error) {
      return { error: sendError(error) };
    }
  }

  parentPort?.on("message", async (request: Request) => {
    if ("secret" in request) return answer?.(request.secret);
    const before = project.data;
    const ending = await carryOut(request.call, request.args);
    report({ ...ending, data: project.data === before ? undefined : project.data });
  });
}
