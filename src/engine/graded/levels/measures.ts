import { memoryOf, prefetch, prefetchVia } from "../../columns/arrays.ts";
import { type Dictionary, valuesOf } from "../../columns/dictionary.ts";
import { lettersOf } from "../../compare/letters.ts";
import { Spelling } from "../../compare/spelling.ts";
import { codePointsOf, grams, words } from "../../compare/tokens.ts";
import { memo } from "../../memo.ts";
import { quantitiesOf } from "../../prepare/quantities.ts";
import { distanceBetween } from "../columns/coordinates.ts";
import type { Feature } from "../columns/features.ts";
import { findKind, type KindName } from "../columns/kinds.ts";
import { SPELLING, WORDS } from "../constants.ts";
import { listsIn, overLists } from "./lists.ts";
import type { Measures } from "./measuring.ts";
import { nicknameTest } from "./nicknames.ts";
import { overPartialDates } from "./partial-dates.ts";
import { TokenSets } from "./token-sets.ts";

type Measured = Pick<Feature, "kind" | "role" | "values" | "nicknames">;

function spelling(dictionary: Dictionary, { kind }: Measured): Measures {
  const letters = lettersOf(dictionary);
  const { symbols, offsets } = letters;
  const pair = new Spelling(letters);
  const dayForMonth = (x: number, y: number): boolean => {
    for (let i = 0; i < 8; i++)
      if (symbols[offsets[x] + i] !== symbols[offsets[y] + (i < 4 ? i : i ^ 2)]) return false;
    return true;
  };
  return {
    names: ["edits", "edits per character", "Jaro-Winkler"],
    readAhead: (codes, count) => prefetchVia(symbols, offsets, codes, count),
    measure(x, y, into, at) {
      into[at + 2] = 1 - pair.compare(x, y);
      const { longer } = pair;
      let count = pair.edits;
      if (pair.transposed || (kind === "date" && longer === 8 && dayForMonth(x, y)))
        count = SPELLING.exchange;
      into[at] = count < SPELLING.mostEdits && count < longer ? count : NaN;
      into[at + 1] = count / longer;
    },
  };
}

/**
 * The evidence of single words, in bits. A match keeps each word with probability k, and otherwise has words at their
 * frequency f. So a shared word weighs log2(k / f + 1 - k), and one that the other text lacks log2(1 - k).
 */
function wordEvidence(byWord: TokenSets, size: number): (x: number, y: number) => number {
  // Halved, to take the mean of the two directions.
  const lacking = Math.log2(1 - WORDS.kept) / 2;
  const evidence = (x: number, y: number): number => {
    byWord.compare(x, y);
    return byWord.shared + lacking * (byWord.onlyX + byWord.onlyY);
  };
  const ofEqual = new Float64Array(size);
  return (x, y) => (x === y ? (ofEqual[x] ||= evidence(x, x)) : evidence(x, y));
}

function tokens(dictionary: Dictionary): Measures {
  const byGram = new TokenSets(dictionary, grams, (frequency) => Math.log(1 + 1 / frequency) ** 2);
  const byWord = new TokenSets(dictionary, words, (frequency) =>
    Math.log2(WORDS.kept / frequency + 1 - WORDS.kept),
  );
  const evidence = wordEvidence(byWord, dictionary.size);
  let [lastX, lastY, last] = [-1, -1, 0];
  const ofWords = (x: number, y: number): number =>
    x === lastX && y === lastY ? last : (last = evidence((lastX = x), (lastY = y)));
  return {
    names: ["3-gram cosine", "chance of the words"],
    words: ofWords,
    readAhead(codes, count) {
      byGram.readAhead(codes, count);
      byWord.readAhead(codes, count);
    },
    measure(x, y, into, at) {
      into[at] = 1 - byGram.compare(x, y);
      into[at + 1] = Math.exp(-Math.LN2 * ofWords(x, y));
    },
  };
}

function difference(dictionary: Dictionary, { kind }: Measured): Measures {
  const quantities = quantitiesOf(dictionary, findKind(kind).form);
  return {
    ofValue: true,
    names: kind === "amount" ? ["difference", "relative difference"] : ["difference"],
    readAhead: (codes, count) => prefetch(memoryOf(quantities), codes, count, 3),
    measure(x, y, into, at) {
      into[at] = Math.abs(quantities[x] - quantities[y]);
      if (kind === "amount") into[at + 1] = into[at] / (Math.abs(quantities[x]) + Math.abs(quantities[y]));
    },
  };
}

function distance(dictionary: Dictionary): Measures {
  const between = distanceBetween(dictionary);
  return { names: ["metres"], ofValue: true, measure: (x, y, into, at) => void (into[at] = between(x, y)) };
}

export const ONE_PART = "one part";

/** Dates that differ in one part alone, as when a wrong month is picked. Chance does so least often for the month, and most for the year. */
function wrongPart(dictionary: Dictionary): Measures {
  const { symbols, offsets } = codePointsOf(dictionary);
  const differ = (x: number, y: number, from: number, to: number): boolean => {
    for (let i = from; i < to; i++) if (symbols[offsets[x] + i] !== symbols[offsets[y] + i]) return true;
    return false;
  };
  return {
    names: [ONE_PART],
    measure(x, y, into, at) {
      into[at] = NaN;
      if (offsets[x + 1] - offsets[x] !== 8 || offsets[y + 1] - offsets[y] !== 8) return;
      const month = differ(x, y, 4, 6);
      const day = differ(x, y, 6, 8);
      const year = differ(x, y, 0, 4);
      if (Number(month) + Number(day) + Number(year) === 1) into[at] = month ? 1 : day ? 2 : 3;
    },
  };
}

function nickname(dictionary: Dictionary, { nicknames }: Measured): Measures {
  const areOneName = nicknameTest(nicknames);
  const names = valuesOf(dictionary);
  return {
    names: ["nickname"],
    measure: (x, y, into, at) => void (into[at] = areOneName(names[x], names[y]) ? 0 : NaN),
  };
}

type Maker = (dictionary: Dictionary, feature: Measured) => Measures;

const APPLYING: Record<KindName, Maker[]> = {
  name: [spelling],
  text: [spelling, tokens],
  date: [spelling, wrongPart, difference],
  code: [spelling, difference],
  phone: [spelling],
  amount: [spelling, difference],
  category: [spelling],
  coordinate: [distance],
};

function measuresOf(feature: Measured): Measures[] {
  const {
    kind,
    role,
    values: { dictionary },
  } = feature;
  const makers = role === "given name" ? [nickname, ...APPLYING[kind]] : APPLYING[kind];
  const lists = kind === "text" || kind === "coordinate" ? undefined : listsIn(dictionary);
  return makers.map((make) => {
    const measures = lists ? overLists(make(lists.items, feature), lists) : make(dictionary, feature);
    return kind === "date" ? overPartialDates(measures, dictionary) : measures;
  });
}

/** All the measures that apply to a feature. */
export class Ruler {
  readonly names: string[];
  /** For a text, the evidence of its single words. */
  readonly words: Measures["words"];
  /** So many of the measures, the first ones, are of spelling; the others are of value. */
  readonly spelt: number;
  private readonly distances: Float64Array;
  private readonly groups: Measures[];

  constructor(feature: Measured) {
    this.groups = measuresOf(feature);
    this.names = this.groups.flatMap(({ names }) => names);
    this.words = this.groups.find(({ words }) => words)?.words;
    this.spelt = this.groups.filter(({ ofValue }) => !ofValue).flatMap(({ names }) => names).length;
    this.distances = new Float64Array(this.names.length);
  }

  readAhead(codes: Int32Array, count: number): void {
    for (const measures of this.groups) measures.readAhead?.(codes, count);
  }

  /** The distances of two different codes, in the order of `names`. They last until the next call. */
  measure(x: number, y: number): Float64Array {
    const { groups, distances } = this;
    for (let i = 0, at = 0; i < groups.length; at += groups[i++].names.length)
      groups[i].measure(x, y, distances, at);
    return distances;
  }
}

const rulersOn = memo<Dictionary, Map<string, Ruler>>(() => new Map());

export function rulerOf(feature: Measured): Ruler {
  const key = [feature.kind, feature.role === "given name", feature.nicknames].join();
  const known = rulersOn(feature.values.dictionary);
  const ruler = known.get(key) ?? new Ruler(feature);
  known.set(key, ruler);
  return ruler;
}
