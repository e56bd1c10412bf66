// Keys are places in a file, and an update may have moved the records since they were asked about.

import type { Side } from "../../engine/columns/association.ts";
import { cellOf, cleanValue } from "../../engine/columns/dataset.ts";
import { findCode } from "../../engine/columns/dictionary.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import { InputError } from "../../engine/errors.ts";
import { lettersIn } from "../../engine/prepare/folding.ts";
import { rowOfKey } from "../review/in-force.ts";
import { shownColumns } from "../review/pair-view.ts";

/**
 * For a file of answers with this header: finds the record that a line shows on one side. It is the one with the line's key
 * if that has the values shown; or else another that has them all; or else the key's still, if it has most of them.
 */
export function askedRecords(
  header: readonly string[],
  linkage: Linkage,
  side: Side,
): (key: number, cells: readonly string[]) => number {
  const { keys } = linkage[side];
  const shown = shownColumns(linkage).flatMap(({ name, [side]: column }) =>
    column && header.includes(`ds${side}_${name}`) ? { column, at: header.indexOf(`ds${side}_${name}`) } : [],
  );
  const distinct = shown.filter(({ at }, i) => shown.findIndex((other) => other.at === at) === i);
  return (key, cells) => {
    // The apostrophe is the guard that `relais ask` puts before a formula.
    const given = distinct.map(({ column, at }) => ({
      column,
      value: cleanValue(cells[at] ?? "").replace(/^'(?=[=+@-])/, ""),
    }));
    const filled = given.filter(({ value }) => value !== "");
    const row = rowOfKey(linkage[side], key);
    const isEqual = (other: number): boolean =>
      filled.every(({ column, value }) => cellOf(column, other) === value);
    if (filled.length === 0 || (row >= 0 && isEqual(row))) return key;
    const codes = given.map(({ column, value }) => findCode(column.dictionary, value));
    const moved = codes.includes(-1)
      ? -1
      : keys.findIndex((_, other) => given.every(({ column }, i) => column.codes[other] === codes[i]));
    if (moved >= 0) return keys[moved];
    // A spreadsheet may have rewritten the dates and numbers.
    const texts = filled.filter(({ value }) => /\p{L}{2}/u.test(value));
    const judged = texts.length > 0 ? texts : filled;
    const agreeing = judged.filter(
      ({ column, value }) => row >= 0 && lettersIn(cellOf(column, row)) === lettersIn(value),
    );
    if (2 * agreeing.length > judged.length) return key;
    throw new InputError(
      `The record with key ${key} in ds${side} is not the one that this line shows, and no record has just its values. ` +
        "If the files were updated since it was asked, clear its answer and ask again.",
    );
  };
}
