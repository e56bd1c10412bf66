import { parentPort } from "node:worker_threads";
import { sendError } from "../../engine/errors.ts";
import { loadKernel } from "./kernel.ts";
import { abandon, type Order, type Reply, shareOf } from "./share.ts";
import { TASKS } from "./tasks.ts";

async function carryOut(order: Order): Promise<Reply> {
  try {
    const task = TASKS.find(({ name }) => name === order.task);
    if (!task) throw new Error(`The task "${order.task}" is not listed for worker threads.`);
    return { output: await task.run(order.input as never, shareOf(order)) };
  } catch (error) {
    abandon(order);
    return { error: sendError(error) };
  }
}

loadKernel();
parentPort?.on("message", async (order: Order) => parentPort?.postMessage(await carryOut(order)));
