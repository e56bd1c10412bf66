import { hostname } from "node:os";
import type { Address } from "../workflow/threads/viewer-thread.ts";

export const LOOPBACK = "127.0.0.1";

export const urlOf = ({ port, token }: Address): string => `http://${LOOPBACK}:${port}/?token=${token}`;

/** The command that brings the viewer to the user's own computer, under the same URL. */
export function tunnelOf({ port }: Address): string {
  const user = process.env.USER ?? process.env.USERNAME;
  const target = user ? `${user}@${hostname()}` : hostname();
  const word = /^\w[\w.@-]*$/.test(target) ? target : `'${target.replaceAll("'", "'\\''")}'`;
  return `ssh -L ${port}:${LOOPBACK}:${port} -N ${word}`;
}
