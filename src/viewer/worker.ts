import { parentPort, workerData } from "node:worker_threads";
import { sendError } from "../engine/errors.ts";
import type { Started } from "../workflow/threads/viewer-thread.ts";
import { startViewer } from "./server.ts";

const started: Started = await startViewer(workerData.path, workerData.options).then(
  ({ port, token }) => ({ address: { port, token } }),
  (error: unknown) => ({ error: sendError(error) }),
);
parentPort?.postMessage(started);
