import { counted } from "../../engine/words.ts";
import { type Batch, type Row, rowAt, usedCells, usedFields } from "./batch.ts";
import { LineError } from "./faults.ts";
import { commonest } from "./header.ts";

/** Makes every record as wide as the header, or refuses it: a value is never dropped or moved. */
export class WidthCheck {
  readonly width: number;
  /** The usual number of fields in a record, counting the empty ones made by trailing separators. */
  private readonly usual: number;
  /**
   * Whether some sampled record has an empty last column. If so, an extra separator at the end of a row is
   * refused: a separator inside a value may have shifted the fields to the right.
   */
  private readonly lastCanBeEmpty: boolean;
  private blankRows = 0;
  private spareSeparatorLine?: number;

  constructor(
    private readonly header: Row,
    sample: readonly Row[],
    private readonly advice: string,
    /** The line of the last row above the records. */
    private readonly headLine: number,
  ) {
    // The header's last names may be empty. Those columns are real if whole rows have something in them.
    const whole = commonest(sample.map(({ cells }) => cells.length)) === header.cells.length;
    const used = whole ? sample.map(usedCells).filter((count) => count <= header.cells.length) : [];
    this.width = Math.max(usedCells(header), ...used);
    const lengths = sample.map(({ cells }) => cells.length).filter((length) => length >= this.width);
    this.usual = commonest([header.cells.length, ...lengths, ...lengths]) ?? this.width;
    this.lastCanBeEmpty = sample.some(
      (row) => row.cells.length === this.usual && usedCells(row) < this.width,
    );
  }

  /** Leaves in the batch only the records, each with `width` fields. */
  fit(batch: Batch): Batch {
    const { starts, ends, firsts, lines } = batch;
    const { width, usual } = this;
    let count = 0;
    for (let row = 0; row < batch.count; row++) {
      if (lines[row] <= this.headLine) continue;
      const first = firsts[row];
      const fields = firsts[row + 1] - first;
      const used = usedFields(batch, row);
      const regular = fields === usual && used <= width && !mayBeSpace(batch.bytes, starts[first]);
      if (used === 0 || (!regular && !this.admits(batch, row))) {
        this.blankRows++;
        continue;
      }
      for (let from = first, to = count * width; from !== to && from < first + width; from++, to++) {
        starts[to] = starts[from];
        ends[to] = ends[from];
      }
      lines[count++] = lines[row];
    }
    for (let row = 0; row <= count; row++) firsts[row] = row * width;
    batch.count = count;
    return batch;
  }

  get notes(): string[] {
    const notes = this.blankRows > 0 ? [`Skipped ${counted(this.blankRows, "blank row")}.`] : [];
    if (this.usual > this.header.cells.length)
      notes.push("The records end in a separator that the header lacks.");
    if (this.spareSeparatorLine) {
      notes.push(
        `Some rows end in a spare separator, first on line ${this.spareSeparatorLine}. Check that no value there holds the separator.`,
      );
    }
    return notes;
  }

  /**
   * Checks a row that failed the quick test. Returns true for a record, and false for a row of nothing but
   * Unicode spaces; throws if its width is wrong.
   */
  private admits(batch: Batch, row: number): boolean {
    const { width, usual } = this;
    const fields = batch.firsts[row + 1] - batch.firsts[row];
    const used = usedCells(rowAt(batch, row));
    if (used === 0) return false;
    if (used <= width && fields === usual) return true;
    if (used === width && fields < usual) return true;
    if (used === width && !this.lastCanBeEmpty) {
      this.spareSeparatorLine ??= batch.lines[row];
      return true;
    }
    const expected =
      used > width || fields < width || usual === width
        ? `the header has ${width}`
        : `the other rows have ${usual}`;
    throw new LineError(
      batch.lines[row],
      `The row has ${counted(fields, "field")}, but ${expected}. ${this.advice}`,
    );
  }
}

/** Whether the bytes begin as a no-break space, a typographic space or a byte-order mark does. */
const mayBeSpace = (bytes: Buffer, at: number): boolean =>
  bytes[at] === 0xc2 ||
  bytes[at] === 0xef ||
  (bytes[at] >= 0xe1 && bytes[at] <= 0xe3 && bytes[at + 1] <= 0x81);
