import { cleanValue } from "../../../engine/columns/dataset.ts";
import type { Row } from "../batch.ts";
import { checkWidth } from "../limits.ts";
import { withoutMidnight } from "../values.ts";
import type { XmlHandlers } from "./archive.ts";
import { plainNumber } from "./numbers.ts";
import { RichText, unescaped, type Workbook } from "./workbook.ts";

/** Turns a sheet's XML into rows. Empty cells are gaps, and empty rows are left out. */
export class SheetReader implements XmlHandlers {
  /** The rows that are complete, for the caller to take. */
  readonly rows: Row[] = [];
  /** Cells that hold an error such as #N/A, or a formula that was never calculated. */
  valueless = 0;
  private row: Row = { line: 0, cells: [] };
  private column = -1;
  private type = "n";
  private style = 0;
  private uncalculated = false;
  /** The cell's `<v>`, which an inline string outranks. */
  private value = "";
  private inline = false;
  private readonly rich = new RichText();

  constructor(private readonly workbook: Workbook) {}

  open(element: string, { r: reference, t: type = "n", s: style }: Record<string, string | undefined>): void {
    if (element === "c") {
      this.column = reference ? columnIndex(reference) : this.column + 1;
      this.type = type;
      this.style = Number(style ?? 0);
    } else if (element === "row") {
      this.row = { line: Math.max(Number(reference) || 0, this.row.line + 1), cells: [] };
      this.column = -1;
    } else if (element === "f") this.uncalculated = this.type !== "str";
    else if (element === "is") this.inline = true;
    else this.rich.open(element);
  }

  close(element: string, text: string): void {
    if (element === "c") {
      const inline = this.rich.take();
      if (this.inline && this.type !== "e") this.type = "inlineStr";
      const stored = this.inline ? inline : unescaped(this.value);
      if (this.type === "e" || (this.uncalculated && stored === "")) this.valueless++;
      else if (stored !== "") this.put(cleanValue(this.textOf(stored)));
      this.uncalculated = this.inline = false;
      this.value = "";
    } else if (element === "v") this.value = text;
    else if (element !== "row") this.rich.close(element, text);
    else if (this.row.cells.length > 0) this.rows.push(this.row);
  }

  private put(value: string): void {
    if (value === "") return;
    checkWidth(this.column + 1);
    this.row.cells[this.column] = value;
  }

  private textOf(stored: string): string {
    const { strings, numbers } = this.workbook;
    if (this.type === "n") return (numbers[this.style] ?? plainNumber)(stored);
    if (this.type === "b") return stored === "0" || stored === "false" ? "FALSE" : "TRUE";
    if (this.type === "d") return withoutMidnight(stored).replace("T", " ");
    if (this.type !== "s") return stored;
    const shared: string | undefined = strings[Number(stored)];
    if (shared === undefined) throw new Error("a shared string is missing");
    return shared;
  }
}

/** "A1" is column 0, and "AB7" column 27. */
function columnIndex(reference: string): number {
  let number = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) number = 26 * number + (reference.charCodeAt(i) & 31);
  if (number === 0) throw new Error("a cell has no column");
  return number - 1;
}
