import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { modelOf } from "../../../src/workflow/model/scores.ts";
import { withProject } from "../../../src/workflow/project/open.ts";
import { scratch } from "../../support/scratch.ts";

/** Copies a format's fixtures, source files included, and gives the path of one project among them. */
export function copyOf(fixtures: string, project: string) {
  const folder = scratch();
  cpSync(fixtures, folder, { recursive: true });
  return join(folder, project);
}

/** Checks that a project's model gives some stored pairs the scores that they have. */
export const expectScores = (path: string, pairs: Record<string, string>[]) =>
  withProject(path, "read", {}, async (project) => {
    const model = await modelOf(project);
    for (const { key_dsa, key_dsb, r, p_post } of pairs)
      expect(model.explain(Number(key_dsa) - 1, Number(key_dsb) - 1)).toMatchObject({
        r: Number(r),
        p: Number(p_post),
      });
  });
