import stringWidth from "string-width";
import type { Linkage } from "../engine/columns/linkage.ts";
import { type HeldTable, rowsOf } from "../engine/columns/table.ts";
import { formatCount, printable } from "../engine/words.ts";
import { type Reference, referenceTable } from "../workflow/profile/files.ts";
import { profileOf, type ProfileOptions } from "../workflow/profile/indicators.ts";
import { frequencyTable, profileTables } from "../workflow/profile/tables.ts";

export interface ReportOptions extends ProfileOptions {
  accuracy?: Reference[];
  consistency?: Reference[];
  frequencies?: string;
}

/** A title and a table in aligned columns, numbers to the right. */
function section(title: string, table: HeldTable): string[] {
  const rows = [table.columns, ...rowsOf(table)].map((row) => row.map(printable));
  const columns = table.columns.map((_, i) => ({
    width: rows.reduce((most, row) => Math.max(most, stringWidth(row[i])), 0),
    numeric: rows.slice(1).every((row) => /^[\d.]*$/.test(row[i])),
  }));
  const pad = (cell: string, i: number): string => {
    const gap = " ".repeat(columns[i].width - stringWidth(cell));
    return columns[i].numeric ? gap + cell : cell + gap;
  };
  return rows.length > 1 ? [title, ...rows.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd()), ""] : [];
}

export async function profileReport(linkage: Linkage, options: ReportOptions): Promise<string[]> {
  if (options.frequencies)
    return section(
      `Frequency distribution of ${options.frequencies}`,
      frequencyTable(linkage, options.frequencies),
    );
  const references = await referenceTable(linkage, options);
  const profile = profileOf(linkage, options);
  const tables = profileTables(profile);
  const suggested = (use: "blocking" | "matching"): string[] => [
    `Suggested ${use} variables, best first`,
    ...profile[use].map(
      ({ variable, verdict, reason }, i) => `  ${i + 1}. ${variable} (${verdict}). ${reason}`,
    ),
    "",
  ];
  return [
    ...section("Completeness, categories and entropy", tables.indicators),
    ...section("Against reference files", references),
    ...section(
      `Blocking adequacy (share of blocks under ${formatCount(profile.blockLimit)} pairs)`,
      tables.blocking_adequacy,
    ),
    ...section("Correlation (1 is independence)", tables.correlation),
    ...suggested("blocking"),
    ...suggested("matching"),
  ];
}
