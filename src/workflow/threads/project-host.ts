import { Worker } from "node:worker_threads";
import { Abandoned, receiveError } from "../../engine/errors.ts";
import { ProjectFolder } from "../../store/folder.ts";
import { lockProject } from "../../store/lock.ts";
import { installed } from "../project/installed.ts";
import { recipeOf } from "../project/open.ts";
import type { Recipe } from "../project/recipe.ts";
import type { Report, Request } from "./host-messages.ts";
import type { ViewerThread } from "./viewer-thread.ts";

interface Listener {
  progress(text: string): void;
  notice(text: string): void;
  /** `withdrawn` fires if the step is cancelled meanwhile. */
  secret(prompt: string, withdrawn: AbortSignal): Promise<string | undefined>;
}

interface Call {
  request: Request;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/**
 * The project that the menus have open. Its lock and recipe stay on this thread, and its data and steps are
 * on another, so that keys answer during long steps.
 */
export class ProjectHost {
  readonly path: string;
  recipe: Recipe;
  /** The web viewer while it runs. It ends with the host. */
  viewer?: ViewerThread;
  private readonly folder: ProjectFolder;
  private readonly release: () => void;
  private worker?: Worker;
  /** In the order asked; the first is running. */
  private calls: Call[] = [];
  private stopping?: Promise<void>;
  private asking?: AbortController;
  private readonly atExit = (): unknown => this.calls.length > 0 && this.folder.discardOutside();

  constructor(
    path: string,
    private readonly listener: Listener,
  ) {
    this.folder = new ProjectFolder(path);
    this.path = this.folder.path;
    this.recipe = recipeOf(this.folder.read());
    // Refuses a step that this version does not know, before anything is drawn from it.
    this.recipe.done();
    this.release = lockProject(this.path);
    this.worker = this.start();
    process.on("exit", this.atExit);
  }

  async call(call: string, args: unknown[]): Promise<unknown> {
    await this.stopping;
    return new Promise((resolve, reject) => {
      if (this.calls.push({ request: { call, args }, resolve, reject }) === 1) this.sendNext();
    });
  }

  /** Ends the thread, and with it all calls. A step writes only to staging, so the project stays as it was. */
  cancel(reason: Error = new Abandoned()): Promise<void> {
    const { worker, calls } = this;
    if (!worker) return this.stopping ?? Promise.resolve();
    this.worker = undefined;
    this.calls = [];
    this.asking?.abort();
    return (this.stopping = worker
      .terminate()
      .then(() => (calls.length > 0 ? this.tidy() : undefined))
      .catch((error: Error) => void (reason = error))
      .then(() => calls.forEach((call) => call.reject(reason))));
  }

  async close(): Promise<void> {
    // An idle thread writes nothing, so the project is free at once.
    if (this.calls.length > 0) await this.cancel();
    process.off("exit", this.atExit);
    this.release();
    await Promise.all([this.cancel(), this.viewer?.stop()]);
  }

  private tidy(): void {
    this.folder.settle();
    this.recipe = recipeOf(this.folder.read());
  }

  private sendNext(): void {
    if (this.calls.length > 0) (this.worker ??= this.start()).postMessage(this.calls[0].request);
  }

  private start(): Worker {
    const worker = new Worker(installed("dist", "host.js"), { workerData: this.path });
    const died = (reason: string): void => {
      const message = `The work stopped (${reason}). The project is as it was before this step.`;
      if (worker === this.worker)
        void this.cancel(Object.assign(new Error(message), { code: "WORKER_DIED" }));
    };
    return worker
      .on("message", (report: Report) => worker === this.worker && this.hear(report))
      .on("error", (error: Error) => died(error.message))
      .on("exit", (code) => died(`exit code ${code}`));
  }

  private hear(report: Report): void {
    if ("progress" in report) return this.listener.progress(report.progress);
    if ("notice" in report) return this.listener.notice(report.notice);
    if ("prompt" in report) {
      const { worker } = this;
      const { signal } = (this.asking = new AbortController());
      return void this.listener
        .secret(report.prompt, signal)
        .then((secret) => worker?.postMessage({ secret }));
    }
    if (report.data) this.recipe = recipeOf(report.data);
    const call = this.calls.shift();
    this.sendNext();
    if ("error" in report) call?.reject(receiveError(report.error));
    else call?.resolve(report.result);
  }
}
