import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { chooseName } from "../engine/choose.ts";
import { InputError } from "../engine/errors.ts";
import { ProjectReader } from "../workflow/overview/project-reader.ts";
import { explainFailure } from "../workflow/project/failure.ts";
import { truthColumns } from "../workflow/result/evaluation.ts";
import type { Address } from "../workflow/threads/viewer-thread.ts";
import { LOOPBACK } from "./address.ts";
import { answer } from "./answers.ts";
import { pageDocument } from "./document.ts";

export interface ViewerOptions {
  /** Without it, any free port. */
  port?: number;
  /** Stands in for the project's own truth column. */
  truth?: string;
}

interface Viewer extends Address {
  close(): Promise<void>;
}

interface Reply {
  status: number;
  body: string;
  type?: string;
}

/**
 * The Host headers that are accepted. Other host names are refused, to prevent DNS rebinding. Any port is
 * allowed, since the local end of an SSH tunnel may use a different one.
 */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

const PRIVATE_HEADERS = {
  "Cache-Control": "no-store",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
};

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

export async function startViewer(path: string, { port = 0, truth }: ViewerOptions = {}): Promise<Viewer> {
  const reader = new ProjectReader(path);
  const column = truth && chooseName("truth column", truth, await reader.read(truthColumns));
  const token = randomBytes(16).toString("hex");
  const { html, policy } = pageDocument();

  async function reply({ method, url = "", headers }: IncomingMessage): Promise<Reply> {
    if (!LOCAL_HOST.test(headers.host ?? ""))
      return { status: 403, body: "The viewer answers only as 127.0.0.1 or localhost." };
    const [route, ...search] = url.split("?");
    const query = Object.fromEntries(new URLSearchParams(search.join("?")));
    if (!timingSafeEqual(digest(query.token ?? ""), digest(token)))
      return {
        status: 403,
        body: "The token is missing or wrong. Open the whole address that relais printed.",
      };
    if (method !== "GET" && method !== "HEAD") return { status: 405, body: "The viewer is read-only." };
    if (route === "/") return { status: 200, body: html, type: "text/html" };
    if (route !== "/data") return { status: 404, body: "There is no such page." };
    const data = await reader.read((project) => answer(project, { truth: column || undefined, ...query }));
    return { status: 200, body: JSON.stringify(data), type: "application/json" };
  }

  const server = createServer(async (request, response) => {
    const {
      status,
      body,
      type = "text/plain",
    }: Reply = await reply(request).catch((error: unknown) => ({
      status: error instanceof InputError ? 400 : 500,
      body: explainFailure(error),
    }));
    response.writeHead(status, {
      ...PRIVATE_HEADERS,
      "Content-Security-Policy": `${policy}; frame-ancestors 'none'`,
      "Content-Type": `${type}; charset=utf-8`,
    });
    response.end(body);
  });
  await once(server.listen(port, LOOPBACK), "listening").catch((error: NodeJS.ErrnoException) => {
    const fault = { EADDRINUSE: "is in use", EACCES: "is reserved for the system" }[error.code ?? ""];
    if (!fault) throw error;
    throw new InputError(`Port ${port} ${fault}. Choose another, or give none for any free one.`);
  });
  return {
    port: (server.address() as AddressInfo).port,
    token,
    async close() {
      server.close().closeAllConnections();
      await reader.close();
    },
  };
}
