// A workbook of one sheet, compressed as it is made. The libraries for workbooks hold an object for each cell, which a
// full sheet has no room for.
import { closeSync, openSync } from "node:fs";
import { Zip, ZipDeflate } from "fflate";
import { rowCount, type Table } from "../../engine/columns/table.ts";
import { InputError } from "../../engine/errors.ts";
import { formatCount } from "../../engine/words.ts";
import { writeFully } from "./files.ts";
import { type ColumnType, scanTyped, type TypedCell } from "./typed.ts";

/** Excel's limits, and that of a zip file. */
const MOST = { rows: 1_048_575, columns: 16_384, characters: 32_767, bytes: 2 ** 32 - 1 };

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const OPEN_XML = "http://schemas.openxmlformats.org";
const MAIN = `${OPEN_XML}/spreadsheetml/2006/main`;
const RELATIONSHIPS = `${OPEN_XML}/officeDocument/2006/relationships`;

const relationship = (type: string, target: string): string =>
  `<Relationships xmlns="${OPEN_XML}/package/2006/relationships"><Relationship Id="rId1" Type="${RELATIONSHIPS}/${type}" Target="${target}"/></Relationships>`;
const override = (part: string, type: string): string =>
  `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;

const FIXED_PARTS = {
  "[Content_Types].xml": `<Types xmlns="${OPEN_XML}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${override("workbook", "sheet.main")}${override("worksheets/sheet1", "worksheet")}</Types>`,
  "_rels/.rels": relationship("officeDocument", "xl/workbook.xml"),
  "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONSHIPS}"><sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets></workbook>`,
  "xl/_rels/workbook.xml.rels": relationship("worksheet", "worksheets/sheet1.xml"),
};

const FROZEN_HEADER =
  '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView></sheetViews>';

const tooMuch = (what: string): InputError =>
  new InputError(`A workbook holds at most ${what}. Use .csv or .parquet.`);

/** XML cannot hold most control characters, so a workbook writes them as _x0001_, and a text like that with _x005F_. */
const escaped = (text: string): string =>
  text.replace(/[&<>\p{Cc}\uFFFE\uFFFF]|_(?=x[\dA-Fa-f]{4}_)/gu, (character) => {
    const code = character.charCodeAt(0);
    return "&<>\t\n\r".includes(character)
      ? `&#${code};`
      : `_x${code.toString(16).toUpperCase().padStart(4, "0")}_`;
  });

const lettersOf = (column: number): string =>
  (column >= 26 ? lettersOf(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));

/** A text is never a formula, whatever it begins with. */
function cellXml(cell: TypedCell, place: string): string {
  if (cell === null) return "";
  if (Number.isFinite(cell)) return `<c r="${place}"><v>${cell}</v></c>`;
  const text = String(cell);
  if (text.length > MOST.characters)
    throw tooMuch(`${formatCount(MOST.characters)} characters in a cell, and ${place} would have more`);
  return `<c r="${place}" t="inlineStr"><is><t xml:space="preserve">${escaped(text)}</t></is></c>`;
}

export function writeWorkbook(path: string, table: Table, types: readonly ColumnType[]): void {
  if (rowCount(table) > MOST.rows || table.columns.length > MOST.columns)
    throw tooMuch(
      `${formatCount(MOST.rows)} rows of ${formatCount(MOST.columns)} columns, and this table has ${formatCount(rowCount(table))} of ${formatCount(table.columns.length)}`,
    );
  const descriptor = openSync(path, "w");
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    writeFully(descriptor, bytes);
  });
  const begin = (name: string): ZipDeflate => {
    // A fixed date gives the same table the same bytes.
    const part = Object.assign(new ZipDeflate(name, { level: 1 }), { mtime: new Date(2000, 0, 1) });
    zip.add(part);
    return part;
  };
  try {
    for (const [name, xml] of Object.entries(FIXED_PARTS)) begin(name).push(Buffer.from(XML + xml), true);
    const sheet = begin("xl/worksheets/sheet1.xml");
    const letters = table.columns.map((_, column) => lettersOf(column));
    let [pending, rows, size] = [`${XML}<worksheet xmlns="${MAIN}">${FROZEN_HEADER}<sheetData>`, 0, 0];
    const flush = (last: boolean): void => {
      const bytes = Buffer.from(pending);
      if ((size += bytes.length) > MOST.bytes) throw tooMuch("4 GB of text");
      sheet.push(bytes, last);
      pending = "";
    };
    const addRow = (cells: readonly TypedCell[]): void => {
      rows++;
      pending += `<row r="${rows}">${cells.map((cell, i) => cellXml(cell, letters[i] + rows)).join("")}</row>`;
      if (pending.length > 1 << 20) flush(false);
    };
    addRow(table.columns);
    scanTyped(table, types, (columns) =>
      columns[0].forEach((_, row) => addRow(columns.map((cells) => cells[row]))),
    );
    pending += "</sheetData></worksheet>";
    flush(true);
    zip.end();
  } finally {
    closeSync(descriptor);
  }
}
