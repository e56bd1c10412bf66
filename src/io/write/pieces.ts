// Several threads write one file. Each works out where its rows begin, so that nothing is copied afterwards.
import { sliceFrame } from "../../engine/columns/frame.ts";
import type { HeldTable } from "../../engine/columns/table.ts";
import { itemTask } from "../../engine/worker-pool.ts";
import { encodedLength, encodeTable } from "./encoder.ts";
import { type TableFile, writeFully, writingTo } from "./files.ts";

/** Some rows of a table, for a file that exists and is empty. `before` has the rows that come earlier. */
export interface Piece extends Omit<TableFile, "checksum"> {
  before?: HeldTable;
}

/** The bytes of its file that a piece has filled. */
type Extent = [start: number, end: number];

export function inPieces(file: Piece, count: number): Piece[] {
  const { table } = file;
  if (!("frame" in table)) return [file];
  const size = Math.ceil(table.frame.length / count);
  const rows = (from: number, to: number): HeldTable => ({
    ...table,
    frame: sliceFrame(table.frame, from, to),
  });
  return Array.from({ length: count }, (_, piece) => ({
    ...file,
    table: rows(piece * size, (piece + 1) * size),
    before: piece > 0 ? rows(0, piece * size) : undefined,
  }));
}

export const writePieceTask = itemTask(
  "write piece",
  ({ path, table, format, before }: Piece, advance): Extent => {
    const start = before ? encodedLength(before, format) : 0;
    let end = start;
    writingTo(path, "r+", (descriptor) => {
      const emit = (bytes: Uint8Array): void => {
        writeFully(descriptor, bytes, end);
        end += bytes.length;
      };
      encodeTable(table, { ...format, headless: before !== undefined }, emit, advance);
    });
    return [start, end];
  },
);

/** Refuses pieces that overlap or leave a gap, as no reader of the file might notice that. */
export function checkExtents(pieces: readonly Piece[], extents: readonly Extent[]): void {
  const astray = pieces.find(({ before }, i) => before && extents[i][0] !== extents[i - 1][1]);
  if (astray) throw new Error(`The pieces of ${astray.path} do not meet.`);
}
