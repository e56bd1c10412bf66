import { strToU8, zipSync } from "fflate";

const STYLES = '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs>';

/** A workbook written out by hand, for what the writing library cannot make. */
export function workbook(
  sheets: Record<string, string>,
  { strings = "", properties = "", styles = STYLES, table = "" } = {},
) {
  const relation = (id: string, type: string, target: string) =>
    `<Relationship Id="${id}" Type="x/${type}" Target="${target}"/>`;
  const names = Object.keys(sheets);
  const parts = {
    "_rels/.rels": `<Relationships>${relation("a", "officeDocument", "xl/workbook.xml")}</Relationships>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${relation("s", "sharedStrings", "/xl/s.xml")}${relation("t", "styles", "t.xml")}${names.map((name) => relation(name, "worksheet", `${name}.xml`)).join("")}</Relationships>`,
    "xl/workbook.xml": `<workbook><workbookPr ${properties}/><sheets>${names.map((name) => `<sheet name="${name}" r:id="${name}"/>`).join("")}</sheets></workbook>`,
    "xl/s.xml": `<sst>${strings}</sst>`,
    "xl/t.xml": `<styleSheet>${styles}</styleSheet>`,
    ...(table && {
      [`xl/_rels/${names[0]}.xml.rels`]: `<Relationships>${relation("u", "table", "u.xml")}</Relationships>`,
      "xl/u.xml": `<table ref="${table}"/>`,
    }),
    ...Object.fromEntries(
      names.map((name) => [
        `xl/${name}.xml`,
        `<x:worksheet><x:sheetData>${sheets[name]}</x:sheetData></x:worksheet>`,
      ]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}
export const text = (value: string, at = "") =>
  `<c ${at && `r="${at}"`} t="inlineStr"><is><t>${value}</t></is></c>`;
export const row = (...cells: string[]) => `<row>${cells.join("")}</row>`;

/** A sheet with a row for each line and a cell between commas. `table` is the range of its defined table. */
export function sheetOf(lines: readonly string[], table = "") {
  const rows = lines.map((line) => row(...line.split(",").map((cell) => text(cell))));
  return workbook({ Data: rows.join("") }, { table });
}
