import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../engine/errors.ts";
import { digestOf, type ProjectData } from "../../store/format.ts";
import { adoptDatasets, linkageOf, sidesOf } from "../data/linkage.ts";
import { readFiles, readFilesAgain, sourcesOf } from "../data/read-files.ts";
import { adoptDecisionFile } from "../review/decisions.ts";
import { exportTables, filesOfExport } from "../save/export.ts";
import { isHistoryStale, missingHistory } from "../update/history.ts";
import { runAfresh } from "./plan.ts";
import type { Project, Step } from "./project.ts";
import type { Done } from "./recipe.ts";

/** Rebuilds every table from the steps of project.json. Changed source files are refused unless accepted. */
export async function replay(project: Project, acceptChanges: boolean): Promise<void> {
  const before = structuredClone(project.data);
  const steps = project.done().filter(({ step }) => step.stage !== "history");
  const reading = (await storedReading(project)) ?? readFilesAgain(project.find(readFiles)?.outcome);
  await runAfresh(project, async () => {
    await adoptDecisionFile(project, acceptChanges);
    checkHistory(project, acceptChanges);
    for (const done of steps) {
      const step = done.step.name === readFiles.name ? reading : done.step;
      if (step.name === exportTables.name && !refreshes(project, done)) project.record(done);
      else await project.apply(step.stage === "dataset" ? onSameRecords(step) : step, done.params);
    }
    checkSources(project, before, acceptChanges);
  });
}

function checkHistory(project: Project, acceptLoss: boolean): void {
  const missing = missingHistory(project);
  if (!missing) return;
  if (!acceptLoss)
    throw new InputError(
      `${missing} is missing, and cannot be rebuilt. Restore it from git or a backup, or run again with --accept-changes to start the entity ids anew.`,
    );
  project.notice("The tables of the earlier updates are missing, so the entity ids start again.");
  project.clear(["history"]);
}

/** An updated project takes other records only by another update, which carries its entity ids over. */
const onSameRecords = (step: Step): Step => ({
  ...step,
  async after(project) {
    if (await isHistoryStale(project))
      throw new InputError(
        "The source files have changed since the last update. Put back the originals, or take the new ones with relais update.",
      );
    await step.after?.(project);
  },
});

/**
 * If the source files are missing, as in a clone, gives a step that reads the stored tables dsa and dsb in
 * their place.
 */
async function storedReading(project: Project): Promise<Step | undefined> {
  const read = project.find(readFiles);
  const sources = project.data.sources.filter(({ stage }) => stage === "dataset");
  const files = (read?.params.a ? sourcesOf(read.params) : []).flatMap((source) => source?.file ?? []);
  const absent = files.find((file) => !existsSync(project.absolute(file)));
  if (!read?.outcome || !absent || !files.every((file) => sources.some(({ path }) => path === file)))
    return undefined;
  const missing = `The source file ${project.absolute(absent)} is missing`;
  const linkage = await linkageOf(project).catch((error: unknown) => {
    throw error instanceof InputError
      ? new InputError(`${missing}. Put it there, or mend its path in project.json.`)
      : error;
  });
  project.notice(`${missing}, so the project's own copy of the data is used.`);
  const datasets = sidesOf(linkage.deduplicate).map((side, i) => {
    const { keys, columns } = linkage[side];
    return { keys, columns: columns.filter(({ name }) => read.outcome[i].columns.includes(name)) };
  });
  const reports = Object.entries(project.data.reports).filter(([, { stage }]) => stage === "dataset");
  return {
    ...readFiles,
    async run() {
      project.data.sources.push(...sources);
      Object.assign(project.data.reports, Object.fromEntries(reports));
      await adoptDatasets(project, datasets, read.params.missing ?? linkage.missing);
      return read.outcome;
    },
  };
}

/** Saved files are brought up to date, but a moved or cloned project does not scatter new ones outside its folder. */
export function refreshes(project: Project, done: Done): boolean {
  const params = exportTables.schema.safeParse(done.params).data;
  if (!params || !done.outcome) return true;
  const folder = project.absolute(params.folder);
  const inside = !project.relative(folder).startsWith("..");
  return inside || filesOfExport(params).some((file) => existsSync(join(folder, file)));
}

/** A file saved again with other line ends still gives the same tables, and passes. */
function checkSources(project: Project, before: ProjectData, acceptChanges: boolean): void {
  const changed = project.data.sources.filter(({ path, sha256 }) =>
    before.sources.some((earlier) => earlier.path === path && earlier.sha256 !== sha256),
  );
  const content = ({ tables }: ProjectData): string =>
    digestOf(
      Object.values(tables)
        .map(({ sha256 }) => sha256)
        .sort(),
    );
  if (changed.length === 0 || content(before) === content(project.data)) return;
  const shown = (path: string): string => (path.includes("://") ? path : project.absolute(path));
  const fault = `${changed.map(({ path }) => shown(path)).join(" and ")} changed since the project was built`;
  if (acceptChanges) project.notice(`The source ${fault}; the tables now follow the new data.`);
  else
    throw new InputError(`The source ${fault}. Put back the original, or run again with --accept-changes.`);
}
