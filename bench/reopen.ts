// Opens a project and changes its thresholds, as the menus do. The benchmark bundles it and times it as a process.
import { withProject } from "../src/workflow/project/open.ts";
import { thresholds } from "../src/workflow/result/thresholds.ts";
import type { Progress } from "../src/workflow/threads/thread-pool.ts";

function progress({ label }: Progress): void {
  if (label.startsWith("Comparing")) throw new Error("The pairs were compared again.");
}

await withProject(process.argv[2], "write", { progress }, (project) =>
  project.apply(thresholds, { unmatch: 0.3, match: 0.8 }),
);
