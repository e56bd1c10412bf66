// Which columns of A and B hold the same variables: from their values first, and their headers second.

import { choose } from "../choose.ts";
import { type Association, columnsIn, type Side, SIDES } from "../columns/association.ts";
import type { Column } from "../columns/dataset.ts";
import { associate, Linkage } from "../columns/linkage.ts";
import { type NameSplit, withParts } from "../columns/split-names.ts";
import { LARGE_FILE } from "../graded/constants.ts";
import { pairsByHeaders, sameLayout } from "./by-headers.ts";
import { pairsByValues } from "./by-values.ts";
import { AGREES, MOST_COLUMNS, PROFILED_ROWS, SURE } from "./constants.ts";
import { Field, fieldsOf, rowsByContent } from "./field.ts";
import { type GivenPair, pairsAsGiven } from "./given.ts";
import { markersThatAreValues } from "./markers.ts";
import { nameSplitIn } from "./names.ts";
import { type FieldPair, isFree, overlap } from "./pairs.ts";
import { withPhoneLists } from "./phones.ts";
import { holdsYears, splitDatesIn } from "./split-dates.ts";
import { rowsToSearch, shown, SureMatches } from "./sure-matches.ts";
import { variablesFrom } from "./variables.ts";

export interface PairingOptions {
  /** Columns that must not be looked at, such as the truth. They pair by name, or as given. */
  excluded?: readonly string[];
  given?: readonly GivenPair[];
  /** Whether the missing-value markers are the default ones, and so are judged by column. */
  judgeMarkers?: boolean;
}

const forSides = <T>(make: (side: Side) => T): Record<Side, T> => ({ a: make("a"), b: make("b") });

const givesAge = ({ origin }: Field): boolean =>
  typeof origin !== "string" && ["date", "age", "shifted"].includes(origin.as);

/** Two data sets, sampled so that their columns can be compared. */
export class Pairing {
  /** For each column, the markers that are values in it. */
  private readonly notMissing: Record<Side, Map<string, string[]>>;
  private readonly columns: Record<Side, Field[]>;
  /** Those that are not excluded, with split dates joined. */
  private readonly fields: Record<Side, Field[]>;
  private found?: SureMatches;

  constructor(
    private readonly linkage: Linkage,
    private readonly options: PairingOptions = {},
  ) {
    const { missing, deduplicate } = linkage;
    const isOpen = (name: string): boolean => !options.excluded?.includes(name);
    this.notMissing = forSides((side) =>
      markersThatAreValues(linkage[side], options.judgeMarkers ? missing : []),
    );
    const profiled = forSides((side) => this.rowsOf(side, PROFILED_ROWS));
    this.columns = forSides((side) => {
      const missingIn = ({ name }: Column): string[] =>
        missing.filter((marker) => !this.notMissing[side].get(name)?.includes(marker));
      return fieldsOf(side, linkage[side].columns, missingIn, profiled[deduplicate ? "a" : side]);
    });
    const open = forSides((side) => this.columns[side].filter(({ header }) => isOpen(header)));
    const dates = forSides((side) => splitDatesIn(open[side]));
    this.fields = forSides((side) => {
      const other = side === "a" ? "b" : "a";
      // Against a file with only a year of birth, the year's own column is the better one.
      const joined =
        dates[other].length === 0 && open[other].some(holdsYears) && !open[other].some(({ date }) => date)
          ? []
          : dates[side];
      return [...open[side].filter((field) => !joined.some((date) => overlap(date, field))), ...joined];
    });
  }

  /** The variables for all the columns. */
  propose(): Association[] {
    const { linkage } = this;
    const given = (this.options.given ?? []).flatMap((pair) => this.pairsFor(pair));
    const free = forSides((side) =>
      this.fields[side].filter((field) => !given.some((pair) => overlap(pair[side], field))),
    );
    const found = this.pairsAmong(free, given);
    const columnOf = ({ side, header }: Field): Column => choose("column", header, linkage[side].columns);
    const names = forSides((side) => linkage[side].columns.map(({ name }) => name));
    const kept = given.filter((pair) => isFree(pair, found));
    const pairs = [...kept, ...withPhoneLists(found, free, columnOf)];
    return variablesFrom(pairs, associate(names.a, names.b), names.a).map((variable) =>
      this.withMarkers(variable),
    );
  }

  /** The same variables, and the parts of a person's name that both files have in one column. */
  async withNamesSplit(variables: Association[]): Promise<Association[]> {
    const { a, b, missing } = this.linkage;
    const linkage = new Linkage(a, b, variables, missing);
    return withParts(linkage, await this.nameSplit(linkage));
  }

  /** `linkage` has the same files, and may have other variables. */
  nameSplit(linkage = this.linkage): Promise<NameSplit | undefined> {
    const rows = forSides((side) => this.columns[side][0]?.rows ?? new Int32Array());
    return nameSplitIn(linkage, rows, this.options.excluded ?? []);
  }

  /** The variables for some columns that the user pairs, with whatever conversion they need. */
  variablesFor(given: GivenPair): Association[] {
    return variablesFrom(this.pairsFor(given), [], []).map((variable) => this.withMarkers(variable));
  }

  /** Whether there are sure matches, and they do not agree on the columns that the user pairs. */
  contradicts(given: GivenPair): boolean {
    return this.pairsFor(given).some(
      ({ agreement }) => agreement.matches >= AGREES.fitted && agreement.rate < AGREES.weak,
    );
  }

  /** Some rows of each file. The first are the sure matches, side by side. */
  sampleRows(): Record<Side, Int32Array> {
    const pairs = this.sure.pairs.slice(0, SURE.measured);
    return forSides((side) =>
      Int32Array.from([...pairs.map((pair) => pair[side]), ...(this.columns[side][0]?.rows ?? [])]),
    );
  }

  private rowsOf(side: Side, count: number): Int32Array {
    return rowsByContent(
      side,
      this.linkage[side].columns.filter(({ name }) => !this.options.excluded?.includes(name)),
      count,
    );
  }

  /** Made on first use, which takes seconds on large files. */
  private get sure(): SureMatches {
    return (this.found ??= this.search(this.fields));
  }

  private search(fields: Record<Side, readonly Field[]>): SureMatches {
    const counts = rowsToSearch(forSides((side) => this.linkage[side].keys.length));
    return SureMatches.among(
      fields,
      forSides((side) => this.rowsOf(side, this.linkage.deduplicate ? 0 : counts[side])),
    );
  }

  private pairsAmong(free: Record<Side, Field[]>, given: readonly FieldPair[]): FieldPair[] {
    const { a, b, deduplicate } = this.linkage;
    if (deduplicate || Math.max(a.columns.length, b.columns.length) > MOST_COLUMNS)
      return pairsByHeaders(free);
    const same = Math.max(a.keys.length, b.keys.length) > LARGE_FILE && sameLayout(free);
    if (same) return same;
    const begun = given.filter(
      (pair) =>
        shown(pair.agreement) >= AGREES.weak && SIDES.every((side) => this.fields[side].includes(pair[side])),
    );
    const pairs = pairsByValues(free, begun, this.sure);
    // A serial date or an age, once converted, tells housemates apart. The matches are then surer, and may show more.
    const converted = pairs
      .flatMap((pair) => [pair.a, pair.b])
      .filter((field) => !this.fields[field.side].includes(field) && givesAge(field));
    const leftOver = SIDES.some((side) =>
      free[side].some((field) => !pairs.some((pair) => overlap(pair[side], field))),
    );
    if (converted.length === 0 || !leftOver) return pairs;
    const fields = forSides((side) =>
      this.fields[side].map((field) => converted.find((other) => overlap(other, field)) ?? field),
    );
    return pairsByValues(free, begun, this.search(fields));
  }

  private pairsFor(given: GivenPair): FieldPair[] {
    const fields = forSides((side) =>
      given[side].flatMap((name) => this.columns[side].filter(({ header }) => header === name)),
    );
    const excluded = [...given.a, ...given.b].some((name) => this.options.excluded?.includes(name));
    return pairsAsGiven(fields, excluded ? new SureMatches(this.fields, [], 0) : this.sure);
  }

  private withMarkers(variable: Association): Association {
    const kept = SIDES.flatMap((side) => {
      const markers = new Set(
        columnsIn(variable[side]).flatMap((name) => this.notMissing[side].get(name) ?? []),
      );
      return markers.size > 0 ? [[side, [...markers]]] : [];
    });
    return kept.length > 0 ? { ...variable, notMissing: Object.fromEntries(kept) } : variable;
  }
}
