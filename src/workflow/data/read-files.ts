import { statSync } from "node:fs";
import * as z from "zod";
import type { Dataset } from "../../engine/columns/dataset.ts";
import { mapItems } from "../../engine/worker-pool.ts";
import type { Detected } from "../../io/read/files.ts";
import { requireMemory } from "../project/memory.ts";
import type { Project, Step } from "../project/project.ts";
import { readFileTask } from "../threads/read-task.ts";
import { adoptImport, type FileShape } from "./import-report.ts";
import { describeShape } from "./linkage.ts";

const source = z.strictObject({
  file: z.string().min(1),
  separator: z.string().optional(),
  encoding: z.string().optional(),
  quoting: z.boolean().optional(),
  sheet: z.string().optional(),
});

/** Without `b`, the project deduplicates `a`. */
const schema = z.strictObject({ a: source, b: source.optional(), missing: z.array(z.string()).optional() });

export type FileSource = z.infer<typeof source>;
export type ReadParams = z.infer<typeof schema>;

/**
 * A classic job needs about 3 bytes of memory for each byte of text, and a compressed file unpacks to twice
 * its size at least.
 */
const MEMORY_PER_BYTE = 3;
const PACKED_TO_TEXT = 2;

const sourcesOf = ({ a, b }: ReadParams): FileSource[] => (b ? [a, b] : [a]);

export const readFiles: Step<ReadParams, FileShape[]> = {
  name: "read-files",
  title: "Read files",
  stage: "dataset",
  schema,
  needs: () => undefined,
  normalise(project, { a, b, missing }) {
    const recorded = (given: FileSource): FileSource => ({ ...given, file: project.relative(given.file) });
    return { a: recorded(a), b: b && recorded(b), missing };
  },
  async run(project, params) {
    return adoptImport(project, await readSources(project, sourcesOf(params)), params.missing);
  },
  describe: (params, shapes) =>
    sourcesOf(params).map(({ file }, i) => {
      const role = params.b ? "AB"[i] : "To deduplicate";
      return `${role}: ${file.split("/").at(-1)}, ${describeShape(shapes[i])} (${shapes[i].form})`;
    }),
};

/** The step for a replay: a sheet keeps the header that the later steps and the review decisions were made with. */
export const readFilesAgain = (shapes: readonly FileShape[] | undefined): Step<ReadParams, FileShape[]> => ({
  ...readFiles,
  async run(project, params) {
    return adoptImport(project, await readSources(project, sourcesOf(params), shapes), params.missing);
  },
});

async function readSources(
  project: Project,
  sources: FileSource[],
  earlier?: readonly FileShape[],
): Promise<{ dataset: Dataset; detected: Detected }[]> {
  const items = sources.map((given, i) => ({
    ...given,
    file: project.absolute(given.file),
    knownNames: earlier?.[i]?.columns,
  }));
  const total = items.reduce(
    (bytes, { file }) => bytes + (statSync(file, { throwIfNoEntry: false })?.size ?? 0),
    0,
  );
  const packed = items.some(({ file }) => /\.(gz|xlsx|parquet)$/i.test(file));
  const needed = total * (packed ? PACKED_TO_TEXT : 1) * MEMORY_PER_BYTE;
  requireMemory(
    needed,
    "Linking these files",
    "Leave out columns, or split the files by a variable such as region",
  );
  const read = await mapItems(project.pool, readFileTask, items, {
    label: "Reading",
    total,
    large: total > 4e6,
  });
  read.forEach(({ sha256 }, i) => project.useSource(sources[i].file, sha256));
  return read;
}
