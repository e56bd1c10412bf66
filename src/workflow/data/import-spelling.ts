import { cellOf, type Column } from "../../engine/columns/dataset.ts";
import type { Linkage } from "../../engine/columns/linkage.ts";
import { detectDateFormats } from "../../engine/prepare/dates.ts";

// Differences between A and B that make equal values compare as different.

const SAMPLE = 500;
/** A habit is a way of writing, such as upper case. A column has it if this share of its values do. */
const MOST = 0.8;

/** One way in which columns can differ. `ways` gives the habits that the values fit: none where it does not apply. */
interface Aspect {
  ways(values: string[]): string[];
  remedy: string;
}

/** The habits that most of the values of one kind follow. */
const habits =
  (kind: RegExp, tests: Record<string, RegExp>) =>
  (values: string[]): string[] => {
    const relevant = values.filter((value) => kind.test(value));
    const followed = (test: RegExp): boolean =>
      relevant.filter((value) => test.test(value)).length >= MOST * relevant.length;
    return 2 * relevant.length > values.length
      ? Object.keys(tests).filter((name) => followed(tests[name]))
      : [];
  };

const ASPECTS: Aspect[] = [
  {
    ways: (values) => detectDateFormats(values).map((format) => `dates as ${format}`),
    remedy: "Automatic linkage allows for that; otherwise convert the dates with Field Standardization.",
  },
  {
    ways: habits(/[\p{Lu}\p{Ll}]/u, {
      "upper case": /^\P{Ll}*$/u,
      "lower case": /^\P{Lu}*$/u,
      "mixed case": /^(?=.*\p{Lu})(?=.*\p{Ll})/su,
    }),
    remedy: "Automatic linkage allows for that; otherwise convert the case with Field Standardization.",
  },
  {
    ways: habits(/^-?\d+([.,]\d+)?$/, {
      "whole numbers": /^-?\d+$/,
      "a decimal point": /\./,
      "a decimal comma": /,/,
    }),
    remedy: "Save both in the same way.",
  },
  { ways: zeroPadding, remedy: "A spreadsheet may have dropped the zeros: save the column as text." },
];

/** Codes of one length, some beginning with 0, become numbers of several lengths when their zeros are dropped. */
function zeroPadding(values: string[]): string[] {
  const digits = values.filter((value) => /^\d+$/.test(value));
  if (digits.length < MOST * values.length) return [];
  const padded = digits.filter((value) => /^0\d/.test(value)).length;
  const oneLength = digits.every((value) => value.length === digits[0].length);
  if (padded > digits.length / 20) return ["leading zeros"];
  return padded === 0 && !oneLength ? ["no leading zeros"] : [];
}

function sampleOf(column: Column, missing: readonly string[]): string[] {
  const rows = column.codes.length;
  const size = Math.min(SAMPLE, rows);
  return Array.from({ length: size }, (_, i) => cellOf(column, Math.floor((i * rows) / size))).filter(
    (value) => value !== "" && !missing.includes(value),
  );
}

/** A sentence for each common variable that A and B write differently. */
export function spellingWarnings(linkage: Linkage): string[] {
  if (linkage.deduplicate) return [];
  return linkage.associations.flatMap(({ name }) => {
    const samples = (["a", "b"] as const).map((side) =>
      sampleOf(linkage.column(side, name), linkage.missing),
    );
    for (const { ways, remedy } of ASPECTS) {
      const [a, b] = samples.map(ways);
      if (a.length === 0 || b.length === 0 || a.some((way) => b.includes(way))) continue;
      return `${name} has ${a.join(" or ")} in A but ${b.join(" or ")} in B, so equal values may not agree. ${remedy}`;
    }
    return [];
  });
}
