import { statSync } from "node:fs";
import * as z from "zod";
import { FILE_LETTERS } from "../../engine/columns/stack.ts";
import { mapItems } from "../../engine/worker-pool.ts";
import { requireMemory } from "../project/memory.ts";
import type { Project, Step } from "../project/project.ts";
import { readFileTask } from "../threads/read-task.ts";
import { afterReading } from "./after-reading.ts";
import { adoptImport, type FileShape, type Imported } from "./import-report.ts";
import { describeShape, type Shape } from "./linkage.ts";
import { checkIds } from "./record-ids.ts";

const source = z.strictObject({
  file: z.string().min(1),
  separator: z.string().optional(),
  encoding: z.string().optional(),
  quoting: z.boolean().optional(),
  sheet: z.string().optional(),
  /** The column that identifies a record from one version of the file to the next. */
  id: z.string().optional(),
  /** Among three or more files: whether this one may hold an entity twice. */
  repeats: z.boolean().optional(),
});

/** Without `b`, the project deduplicates `a`. With `more`, all the files are stacked and deduplicated as one. */
const schema = z.strictObject({
  a: source,
  b: source.optional(),
  more: z
    .array(source)
    .min(1)
    .max(FILE_LETTERS.length - 2)
    .optional(),
  missing: z.array(z.string()).optional(),
});

export type FileSource = z.infer<typeof source>;
export type ReadParams = z.infer<typeof schema>;

/**
 * A classic job needs about 3 bytes of memory for each byte of text, and a compressed file unpacks to twice
 * its size at least.
 */
const MEMORY_PER_BYTE = 3;
const PACKED_TO_TEXT = 2;
/** Files of so many bytes are soon compared on several threads. */
const WORTH_A_THREAD = 200_000;

export const sourcesOf = ({ a, b, more = [] }: ReadParams): FileSource[] => [a, ...(b ? [b] : []), ...more];

export const readParamsOf = ([a, b, ...more]: readonly FileSource[], missing?: string[]): ReadParams => ({
  a,
  b,
  more: more.length > 0 ? more : undefined,
  missing,
});

export const readFiles: Step<ReadParams, FileShape[]> = {
  name: "read-files",
  title: "Read files",
  stage: "dataset",
  schema,
  needs: () => undefined,
  normalise: (project, params) =>
    readParamsOf(
      sourcesOf(params).map((given) => ({ ...given, file: project.relative(given.file) })),
      params.missing,
    ),
  run: (project, params) => readAll(project, params),
  after: afterReading,
  describe: (params, shapes) =>
    sourcesOf(params).map(({ file }, i) => {
      const role = params.b ? FILE_LETTERS[i] : "To deduplicate";
      const shape = (shapes[0].files ?? shapes)[i];
      const id = shape.id ? `, known by ${shape.id}` : "";
      const once = "single" in shape && shape.single ? ", each entity once" : "";
      return `${role}: ${file.split("/").at(-1)}, ${describeShape(shape)} (${shape.form})${id}${once}`;
    }),
};

/** The step for a replay: a sheet keeps the header that the later steps and the review decisions were made with. */
export const readFilesAgain = (shapes: readonly FileShape[] | undefined): Step<ReadParams, FileShape[]> => ({
  ...readFiles,
  run: (project, params) => readAll(project, params, shapes?.[0].files ?? shapes),
});

async function readAll(
  project: Project,
  params: ReadParams,
  earlier?: readonly Shape[],
): Promise<FileShape[]> {
  const sources = sourcesOf(params);
  const read = await readSources(project, sources, earlier);
  const single = sources.map(({ repeats }) => !repeats);
  return adoptImport(project, read, params.missing, read.length > 2 ? single : undefined);
}

async function readSources(
  project: Project,
  sources: FileSource[],
  earlier?: readonly Shape[],
): Promise<Imported[]> {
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
  if (total > WORTH_A_THREAD) project.pool.warmUp();
  const read = await mapItems(project.pool, readFileTask, items, {
    label: "Reading",
    total,
    large: total > 4e6,
  });
  read.forEach(({ sha256 }, i) => project.useSource(sources[i].file, sha256));
  const imported = [];
  for (const [i, { id, ...source }] of items.entries())
    imported.push({ ...read[i], id: id === undefined ? id : await checkIds(source, read[i].dataset, id) });
  return imported;
}
