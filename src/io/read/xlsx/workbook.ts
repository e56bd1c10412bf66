import { posix } from "node:path";
import { InputError } from "../../../engine/errors.ts";
import type { Archive, XmlHandlers } from "./archive.ts";
import { type NumberWriter, numberWriter } from "./numbers.ts";

export interface Workbook {
  sheets: { name: string; part: string; hidden: boolean }[];
  strings: string[];
  /** How to write a number as text, indexed by the cell's style number. */
  numbers: NumberWriter[];
}

/** Everything that the cells of a sheet refer to (ECMA-376, part 1, section 18). */
export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main = (await relationships(archive, "")).find(({ type }) => type === "officeDocument")?.part;
  if (!main?.endsWith(".xml")) throw notWorkbook();
  const related = await relationships(archive, main);
  const partOf = (type: string): string | undefined => related.find((other) => other.type === type)?.part;
  const sheets: Workbook["sheets"] = [];
  let from1904 = false;
  await archive.read(main, {
    open(element, attributes) {
      if (element === "workbookPr") from1904 ||= /^(1|true)$/.test(attributes.date1904 ?? "");
      if (element !== "sheet") return;
      const id = Object.entries(attributes).find(([name]) => name.endsWith(":id"))?.[1];
      const { part, type } = related.find((other) => other.id === id) ?? {};
      const { name = "", state = "visible" } = attributes;
      if (part && type === "worksheet") sheets.push({ name, part, hidden: state !== "visible" });
    },
  });
  if (sheets.length === 0) throw notWorkbook();
  return {
    sheets,
    strings: await sharedStrings(archive, partOf("sharedStrings")),
    numbers: await numberStyles(archive, partOf("styles"), from1904),
  };
}

const notWorkbook = (): InputError =>
  new InputError("This is a zip archive, but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.");

async function relationships(
  archive: Archive,
  owner: string,
): Promise<{ id: string; type: string; part: string }[]> {
  const folder = posix.dirname(owner);
  const list = posix.join(folder, "_rels", `${posix.basename(owner)}.rels`);
  const found: { id: string; type: string; part: string }[] = [];
  if (!archive.has(list)) return found;
  await archive.read(list, {
    open(element, { Id: id = "", Type = "", Target = "" }) {
      if (element === "Relationship")
        found.push({ id, type: posix.basename(Type), part: posix.resolve("/", folder, Target).slice(1) });
    },
  });
  return found;
}

/** The first and last line of the table that a sheet defines (Insert, Table), if it defines just one. */
export async function declaredTable(
  archive: Archive,
  sheetPart: string,
): Promise<{ first: number; last: number } | undefined> {
  const tables = (await relationships(archive, sheetPart)).filter(({ type }) => type === "table");
  if (tables.length !== 1 || !archive.has(tables[0].part)) return undefined;
  let lines: number[] = [];
  await archive.read(tables[0].part, {
    open(element, { ref = "", headerRowCount }) {
      if (element === "table" && headerRowCount !== "0") lines = ref.match(/\d+/g)?.map(Number) ?? [];
    },
  });
  return lines.length === 2 ? { first: lines[0], last: lines[1] } : undefined;
}

/** A workbook writes a character that XML forbids as `_x000D_`. */
export const unescaped = (text: string): string =>
  text.includes("_x")
    ? text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(parseInt(code, 16)))
    : text;

/** Gathers a string from its runs, leaving out the phonetic ones. */
export class RichText implements XmlHandlers {
  private text = "";
  private phonetic = false;

  open(element: string): void {
    if (element === "rPh") this.phonetic = true;
  }

  close(element: string, text: string): void {
    if (element === "rPh") this.phonetic = false;
    else if (element === "t" && !this.phonetic) this.text += text;
  }

  take(): string {
    const { text } = this;
    this.text = "";
    return unescaped(text);
  }
}

async function sharedStrings(archive: Archive, part?: string): Promise<string[]> {
  const strings: string[] = [];
  if (!part || !archive.has(part)) return strings;
  const rich = new RichText();
  await archive.read(part, {
    open: (element) => rich.open(element),
    close: (element, text) => (element === "si" ? strings.push(rich.take()) : rich.close(element, text)),
  });
  return strings;
}

async function numberStyles(
  archive: Archive,
  part: string | undefined,
  from1904: boolean,
): Promise<NumberWriter[]> {
  const custom = new Map<number, string | undefined>();
  const ids: number[] = [];
  let section = "";
  if (!part || !archive.has(part)) return [];
  await archive.read(part, {
    open(element, { numFmtId = "0", formatCode }) {
      if (["numFmts", "cellXfs", "cellStyleXfs", "dxfs"].includes(element)) section = element;
      if (section === "numFmts" && element === "numFmt") custom.set(Number(numFmtId), formatCode);
      if (section === "cellXfs" && element === "xf") ids.push(Number(numFmtId));
    },
  });
  const writers = new Map([...new Set(ids)].map((id) => [id, numberWriter(id, custom.get(id), from1904)]));
  return ids.map((id) => writers.get(id) as NumberWriter);
}
