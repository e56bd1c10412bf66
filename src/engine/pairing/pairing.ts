// Which columns of A and B hold the same variables: from their values first, and their headers second.

import { choose } from "../choose.ts";
import { type Association, columnsIn, labelOf } from "../columns/association.ts";
import type { Column } from "../columns/dataset.ts";
import { associate, Linkage } from "../columns/linkage.ts";
import { LARGE_FILE } from "../graded/constants.ts";
import { lettersIn } from "../prepare/folding.ts";
import { AGREES, ALIKE, HEADERS, MOST_COLUMNS, PROFILED_ROWS, SURE } from "./constants.ts";
import { isCoded } from "./conversions.ts";
import { Field, fieldsOf, holdsWords, rowsByContent } from "./field.ts";
import type { Side } from "../columns/association.ts";
import { likeness } from "./likeness.ts";
import { markersThatAreValues } from "./markers.ts";
import {
  convertedPair,
  type FieldPair,
  headerScore,
  isBorneOut,
  isFree,
  overlap,
  plainPair,
  takeBest,
} from "./pairs.ts";
import { arePhones, listFrom, withPhoneLists } from "./phones.ts";
import { dateFrom, holdsYears, inDateOrder, splitDatesIn } from "./split-dates.ts";
import { NO_AGREEMENT, rowsToSearch, shown, SureMatches } from "./sure-matches.ts";
import { variablesFrom } from "./variables.ts";
import { joined, wholeAndParts, withWholes } from "./wholes.ts";

/** Columns that the user pairs: one of each file, or several that make one value. */
export type GivenPair = Record<Side, string[]>;

export interface PairingOptions {
  /** Columns that must not be looked at, such as the truth. They pair by name, or as given. */
  excluded?: readonly string[];
  given?: readonly GivenPair[];
  /** Whether the missing-value markers are the default ones, and so are judged by column. */
  judgeMarkers?: boolean;
}

const SIDES = ["a", "b"] as const;
const forSides = <T>(make: (side: Side) => T): Record<Side, T> => ({ a: make("a"), b: make("b") });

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

  /** Made on first use, which takes seconds on large files. */
  get sure(): SureMatches {
    if (this.found) return this.found;
    const counts = rowsToSearch(forSides((side) => this.linkage[side].keys.length));
    const rows = forSides((side) => this.rowsOf(side, this.linkage.deduplicate ? 0 : counts[side]));
    return (this.found = SureMatches.among(this.fields, rows));
  }

  /** The variables for all the columns. */
  propose(): Association[] {
    const { linkage } = this;
    const given = (this.options.given ?? []).flatMap((pair) => this.pairsFor(pair));
    const free = forSides((side) =>
      this.fields[side].filter((field) => !given.some((pair) => overlap(pair[side], field))),
    );
    const found = this.sameLayout(free) ?? this.byValues(free, given);
    const columnOf = ({ side, header }: Field): Column => choose("column", header, linkage[side].columns);
    const names = forSides((side) => linkage[side].columns.map(({ name }) => name));
    const kept = given.filter((pair) => isFree(pair, found));
    const pairs = [...kept, ...withPhoneLists(found, free, columnOf)];
    return variablesFrom(pairs, associate(names.a, names.b), names.a).map((variable) =>
      this.withMarkers(variable),
    );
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

  private get isLarge(): boolean {
    return Math.max(this.linkage.a.keys.length, this.linkage.b.keys.length) > LARGE_FILE;
  }

  /**
   * The pairs by header, where no sure matches are needed: in one file, in very wide ones, and in large ones whose
   * headers are the same and whose values leave no doubt.
   */
  private sameLayout(fields: Record<Side, Field[]>): FieldPair[] | undefined {
    const wide = Math.max(fields.a.length, fields.b.length) > MOST_COLUMNS;
    const trusted = this.linkage.deduplicate || wide;
    if (!trusted && !this.isLarge) return undefined;
    const free = new Map(fields.b.map((field) => [lettersIn(labelOf(field.origin)) || field.header, field]));
    const pairs = fields.a.flatMap((a, i) => {
      const b = this.linkage.deduplicate ? fields.b[i] : free.get(lettersIn(labelOf(a.origin)) || a.header);
      return b
        ? {
            a,
            b,
            agreement: NO_AGREEMENT,
            likeness: trusted ? 1 : likeness(a, b),
            headers: headerScore(a, b),
          }
        : [];
    });
    if (trusted) return takeBest([], pairs);
    const isSure = (pair: FieldPair): boolean =>
      (pair.likeness >= ALIKE.hinted || !isCoded(pair.a)) &&
      fields.b.every((b) => likeness(pair.a, b) < pair.likeness + HEADERS.meaning);
    return SIDES.every((side) => fields[side].length === pairs.length) && pairs.every(isSure)
      ? pairs
      : undefined;
  }

  /** A given pair is among the result only if further parts join it, as a surname joins a given name against a whole name. */
  private byValues(fields: Record<Side, Field[]>, given: readonly FieldPair[]): FieldPair[] {
    const { sure } = this;
    const plain = fields.a.flatMap((a) => fields.b.map((b) => plainPair(a, b, sure)));
    const strong = takeBest(
      [],
      plain.filter(({ agreement }) => shown(agreement) >= AGREES.strong),
    );
    const open = plain.filter((pair) => isFree(pair, strong));
    const borneOut = takeBest(strong, open.filter(isBorneOut));
    const begun = given.filter(
      ({ a, b, agreement }) =>
        shown(agreement) >= AGREES.weak &&
        [a, b].every(({ origin }) => typeof origin === "string" && !this.options.excluded?.includes(origin)),
    );
    const withParts = withWholes(
      [...borneOut, ...begun],
      SIDES.flatMap((side) => [...fields[side], ...begun.map((pair) => pair[side])]),
      sure,
    );
    // A weak pair may yet yield to a conversion, as sex coded 1 and 2 does if the files have them the other way round.
    const firm = withParts.filter((pair) => !open.includes(pair) && !begun.includes(pair));
    const converted = open.filter((pair) => isFree(pair, firm)).flatMap((pair) => convertedPair(pair, sure));
    const pairs = takeBest(firm, [...open.filter(isBorneOut), ...converted]);
    // Any two tables of measurements have columns with the same range.
    const related = pairs.some(
      ({ a, agreement, headers }) => shown(agreement) >= AGREES.weak || headers > 0 || holdsWords(a),
    );
    return takeBest(
      related ? pairs : [],
      open.filter(({ headers }) => headers >= HEADERS.loose),
    );
  }

  private pairsFor(given: GivenPair): FieldPair[] {
    const { a, b } = forSides((side) => {
      const parts = given[side].map((name) => this.columns[side].filter(({ header }) => header === name)[0]);
      if (parts.length === 3 && parts.some(holdsYears)) return [dateFrom(inDateOrder(parts))];
      return arePhones(parts) ? [listFrom(parts)] : parts;
    });
    if (a.length > 1 && b.length > 1)
      return [{ a: joined(a), b: joined(b), agreement: NO_AGREEMENT, likeness: 1, headers: 0 }];
    if (a.length > 1 || b.length > 1)
      return a.length > 1 ? wholeAndParts(b[0], a, this.sure) : wholeAndParts(a[0], b, this.sure);
    const plain = { ...plainPair(a[0], b[0], this.sure), likeness: 1 };
    const excluded = [a[0], b[0]].some(({ header }) => this.options.excluded?.includes(header));
    return takeBest([], [plain, ...(excluded ? [] : convertedPair(plain, this.sure))]);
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
