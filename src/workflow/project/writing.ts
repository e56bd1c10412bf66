import { rowCount } from "../../engine/columns/table.ts";
import { mapItems } from "../../engine/worker-pool.ts";
import { checkExtents, inPieces, type Piece, writePieceTask } from "../../io/write/pieces.ts";
import type { Project } from "./project.ts";

/** Below this many rows, a second thread costs more than it saves. */
export const MANY_ROWS = 50_000;
const MOST_PIECES = 4;

/** Writes several tables at once. One with most of the rows is cut into a piece for each thread. */
export async function writeTables(project: Project, label: string, files: readonly Piece[]): Promise<void> {
  const total = files.reduce((rows, { table }) => rows + rowCount(table), 0);
  const large = total > MANY_ROWS && files.every(({ table }) => "frame" in table);
  const count = Math.min(project.pool.threads, MOST_PIECES);
  const pieces = files.flatMap((file) =>
    large && 2 * rowCount(file.table) > total ? inPieces(file, count) : file,
  );
  checkExtents(pieces, await mapItems(project.pool, writePieceTask, pieces, { label, total, large }));
  if (large) project.syncAhead(files.map(({ path }) => path));
}
