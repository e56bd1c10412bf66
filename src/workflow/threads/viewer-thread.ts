import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { receiveError, type SentError } from "../../engine/errors.ts";
import { installed } from "../project/installed.ts";

/** Where a viewer listens, and the secret that its URL must hold. */
export interface Address {
  port: number;
  token: string;
}

export type Started = { address: Address } | { error: SentError };

/** The viewer in a thread of its own, so that its work delays no key, and it cannot outlive the process. */
export class ViewerThread {
  /** Settles once the viewer listens, or cannot. */
  readonly address: Promise<Address>;
  /** Settles when the thread has ended, with the fault if one ended it. */
  readonly ended: Promise<Error | undefined>;
  private readonly worker: Worker;

  constructor(path: string, options: { port?: number }) {
    this.worker = new Worker(installed("dist", "viewer.js"), { workerData: { path, options } });
    this.ended = new Promise((resolve) =>
      this.worker.on("error", resolve).on("exit", () => resolve(undefined)),
    );
    this.address = once(this.worker, "message").then(async (messages) => {
      const [started] = messages as Started[];
      if ("address" in started) return started.address;
      await this.stop();
      throw receiveError(started.error);
    });
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}
