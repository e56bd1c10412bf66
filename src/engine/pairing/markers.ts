// NA is Naples among provinces, and Na and Null are surnames. So a missing-value marker is judged column by column.

import type { Column, Dataset } from "../columns/dataset.ts";
import { findCode, valueOf } from "../columns/dictionary.ts";
import { countCodes } from "../columns/key.ts";
import { firstByHash, valueHashes } from "../columns/sample.ts";
import { MARKERS, MOST } from "./constants.ts";

/** The two-letter codes of the provinces of Italy. */
const PROVINCES =
  `AG AL AN AO AP AQ AR AT AV BA BG BI BL BN BO BR BS BT BZ CA CB CE CH CI CL CN CO CR CS CT CZ EN FC FE FG FI FM FR GE GO
  GR IM IS KR LC LE LI LO LT LU MB MC ME MI MN MO MS MT NO NU OG OR OT PA PC PD PE PG PI PN PO PR PT PU PV PZ RA RC RE RG RI
  RM RN RO SA SI SO SP SR SS SU SV TA TE TN TO TP TR TS TV UD VA VB VC VE VI VR VS VT VV`.split(/\s+/);

/** The commonest values of a column are enough to tell its kind. */
const VALUES_JUDGED = 2000;

/** `sure` if the marker belongs among the column's values, `possible` if it could, and `no` if it can only mean missing. */
function fitOf(column: Column, code: number, markers: readonly string[]): "sure" | "possible" | "no" {
  const marker = valueOf(column.dictionary, code);
  const records = countCodes(column.codes, column.dictionary.size);
  const others = Array.from(firstByHash(valueHashes(column.dictionary), VALUES_JUDGED), (other) => ({
    value: valueOf(column.dictionary, other),
    count: records[other],
  })).filter(({ value, count }) => count > 0 && value !== "" && !markers.includes(value));
  const total = others.reduce((sum, { count }) => sum + count, 0);
  const mostly = (test: (value: string) => boolean): boolean =>
    others.reduce((sum, { value, count }) => sum + (test(value) ? count : 0), 0) >= MOST * total;
  if (others.length < MARKERS.fewestCodes || !/^[A-Z]+$/.test(marker)) return "no";
  if (marker === "NA" && mostly((value) => PROVINCES.includes(value))) return "sure";
  if (mostly((value) => /^[A-Z]+$/.test(value) && value.length === marker.length))
    return marker.length === 2 && others.some(({ count }) => count >= records[code]) ? "possible" : "no";
  const areNames =
    others.length >= MARKERS.fewestNames &&
    mostly((value) => /^[\p{Lu}' .-]{2,}$/u.test(value) && value.split(" ").length <= 2);
  return areNames && records[code] <= Math.max(1, MARKERS.rarest * column.codes.length) ? "possible" : "no";
}

/**
 * For each column, the markers that are values in it. A marker that could be a value is one, unless the file has it
 * elsewhere for a missing value.
 */
export function markersThatAreValues(
  { columns }: Dataset,
  markers: readonly string[],
): Map<string, string[]> {
  const kept = new Map<string, string[]>();
  for (const marker of markers) {
    const fits = columns.map((column) => {
      const code = findCode(column.dictionary, marker);
      return code < 0 || !column.codes.includes(code) ? undefined : fitOf(column, code, markers);
    });
    columns.forEach(({ name }, i) => {
      if (fits[i] === "sure" || (fits[i] === "possible" && !fits.includes("no")))
        kept.set(name, [...(kept.get(name) ?? []), marker]);
    });
  }
  return kept;
}
