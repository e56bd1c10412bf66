import { sliceFrame } from "../../engine/columns/frame.ts";
import { rowCount } from "../../engine/columns/table.ts";
import { mapItems } from "../../engine/worker-pool.ts";
import { appendFile, type TableFile, writeTableTask } from "../../io/write/files.ts";
import type { Project } from "./project.ts";

/** Below this many rows, a second thread costs more than it saves. */
export const MANY_ROWS = 50_000;
const MOST_PIECES = 4;

/** Writes several tables at once. */
export async function writeTables(
  project: Project,
  label: string,
  files: readonly TableFile[],
): Promise<void> {
  const total = files.reduce((rows, { table }) => rows + rowCount(table), 0);
  const large = total > MANY_ROWS && files.every(({ table }) => "frame" in table);
  const pieces = files.map((file, index) =>
    large && 2 * rowCount(file.table) > total ? inPieces(project, file, index) : [file],
  );
  await mapItems(project.pool, writeTableTask, pieces.flat(), { label, total, large });
  if (large) project.syncAhead(files.map(({ path }) => path));
  for (const [first, ...rest] of pieces) for (const { path } of rest) appendFile(path, first.path);
}

/**
 * Cuts a table with most of the rows into a piece for each thread. Pieces after the first are staged, and
 * appended later.
 */
function inPieces(project: Project, file: TableFile, index: number): TableFile[] {
  const { table } = file;
  if (!("frame" in table)) return [file];
  const count = Math.min(project.pool.threads, MOST_PIECES);
  const size = Math.ceil(table.frame.length / count);
  return Array.from({ length: count }, (_, piece) => ({
    ...file,
    path: piece === 0 ? file.path : project.folder.scratch(`piece-${index}-${piece}`),
    table: { ...table, frame: sliceFrame(table.frame, piece * size, (piece + 1) * size) },
    format: { ...file.format, headless: piece > 0 },
  }));
}
