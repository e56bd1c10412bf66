import { readFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { urlOf } from "../../src/viewer/address.ts";
import { startViewer, type ViewerOptions } from "../../src/viewer/server.ts";
import { parameterFile, succeed } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";

export const training = (side: string) =>
  readFileSync(join(ROOT, "training_data", `census_${side}.txt`), "utf8");

/** Both training files as one, in which the records of one identifier are duplicates. */
export const bothFiles = () => training("a") + training("b").replace(/^.*\n/, "");

/** Links the training data, or other files with its columns, and gives the project's folder. */
export function linked(keys: Record<string, string | number> = {}, files: Record<string, string> = {}) {
  const job = parameterFile({
    dsaFile: "a.csv",
    ...(keys.dedup ? {} : { dsbFile: "b.csv" }),
    ...(keys.Rule
      ? { Model: "Rule Based" }
      : {
          MVar: "SURNAME,NAME,LASTCODE,NUMCODE",
          MMet: "Jaro,Jaro,Equality,Equality",
          MThr: "0.8,0.8,1,1",
          Model: "Fellegi Sunter",
        }),
    "1to1": "Optimal",
    Folder: "output",
    ...keys,
  });
  const folder = scratch({ "a.csv": training("a"), "b.csv": training("b"), ...files, "job.txt": job });
  succeed(folder, "batch", "job.txt", "--project", "project");
  return join(folder, "project");
}

/** Runs `relais link` on the training data, or on one file to deduplicate. */
export function linkedAutomatically(
  files: Record<string, string> = { "a.csv": training("a"), "b.csv": training("b") },
) {
  const folder = scratch(files);
  succeed(folder, "link", ...Object.keys(files), "--project", "project", "--truth", "IDENTIFIER");
  return join(folder, "project");
}

export async function viewing(project: string, options?: ViewerOptions) {
  const viewer = await startViewer(project, options);
  onTestFinished(() => viewer.close());
  const ask = async (name: string, query: Record<string, string | number> = {}) => {
    const search = new URLSearchParams({ ...query, ask: name, token: viewer.token });
    const response = await fetch(`http://127.0.0.1:${viewer.port}/data?${search}`);
    if (!response.ok) throw new Error(await response.text());
    return response.json();
  };
  return { ...viewer, url: urlOf(viewer), ask };
}
