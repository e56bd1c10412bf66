import type { Worker } from "node:worker_threads";
import { receiveError } from "../../engine/errors.ts";
import type { Task, WorkerPool, Workload } from "../../engine/worker-pool.ts";
import { abandon, type Job, newCounters, type Reply, shareOf, unitsDone } from "./job.ts";
import { loadKernel } from "./kernel.ts";
import { numberDictionaries } from "./known-dictionaries.ts";
import { startWorker, usableCores } from "./start-worker.ts";

export interface Progress {
  label: string;
  done: number;
  total: number;
}

const REPORT_EVERY = 100;

/** Shares each large workload between the calling thread and workers, which take its parts from a common counter. */
export class ThreadPool implements WorkerPool {
  private idle: Worker[] = [];

  constructor(
    private readonly report: (progress: Progress) => void,
    readonly threads = usableCores(),
  ) {
    loadKernel();
  }

  async run<Input, Output>(task: Task<Input, Output>, input: Input, workload: Workload): Promise<Output[]> {
    const helpers = workload.large ? Math.min(this.threads, workload.parts) - 1 : 0;
    const dictionaries = numberDictionaries(helpers > 0 ? input : undefined);
    const job: Job = { task: task.name, input, dictionaries, parts: workload.parts, counters: newCounters() };
    let reported = -Infinity;
    const report = (): void => {
      if (performance.now() - reported < REPORT_EVERY) return;
      reported = performance.now();
      this.report({
        label: workload.label,
        done: Math.min(unitsDone(job), workload.total),
        total: workload.total,
      });
    };
    report();
    const others = Array.from({ length: helpers }, () => this.send<Output>(job));
    const own = async (): Promise<Output> => task.run(input, shareOf(job, report));
    const shares = [own(), ...others];
    for (const share of shares) share.catch(() => abandon(job));
    const timer = setInterval(report, REPORT_EVERY);
    // Even after a failure every thread is waited for, so that none writes once the step is undone.
    await Promise.allSettled(shares);
    clearInterval(timer);
    return Promise.all(shares);
  }

  /** Starts a worker ahead of the work, as it takes a while to load. */
  warmUp(): void {
    if (this.threads < 2 || this.idle.length > 0) return;
    const worker = this.start();
    worker.unref();
    this.idle.push(worker);
  }

  async close(): Promise<void> {
    await Promise.all(this.idle.splice(0).map((worker) => worker.terminate()));
  }

  private send<Output>(job: Job): Promise<Output> {
    const worker = this.idle.pop() ?? this.start();
    return new Promise((resolve, reject) => {
      const died = (cause: Error | number): void => {
        const reason = typeof cause === "number" ? `exit code ${cause}` : cause.message;
        const message = `A worker thread stopped (${reason}). Nothing was changed. Try again with fewer --threads.`;
        reject(Object.assign(new Error(message), { code: "WORKER_DIED" }));
      };
      worker.once("error", died).once("exit", died).ref();
      worker.once("message", (reply: Reply) => {
        worker.off("error", died).off("exit", died).unref();
        this.idle.push(worker);
        if ("error" in reply) reject(receiveError(reply.error));
        else resolve(reply.output as Output);
      });
      worker.postMessage(job);
    });
  }

  private start(): Worker {
    const worker = startWorker();
    const forget = (): void => void (this.idle = this.idle.filter((other) => other !== worker));
    return worker.on("error", forget).on("exit", forget);
  }
}
