import { parentPort } from "node:worker_threads";
import { sendError } from "../../engine/errors.ts";
import { abandon, type Job, type Reply, shareOf } from "./job.ts";
import { loadKernel } from "./kernel.ts";
import { recogniseDictionaries } from "./known-dictionaries.ts";
import { TASKS } from "./tasks.ts";

async function carryOut(job: Job): Promise<Reply> {
  try {
    const task = TASKS.find(({ name }) => name === job.task);
    if (!task) throw new Error(`The task "${job.task}" is not listed for worker threads.`);
    recogniseDictionaries(job.input, job.dictionaries);
    return { output: await task.run(job.input as never, shareOf(job)) };
  } catch (error) {
    abandon(job);
    return { error: sendError(error) };
  }
}

loadKernel();
parentPort?.on("message", async (job: Job) => parentPort?.postMessage(await carryOut(job)));
