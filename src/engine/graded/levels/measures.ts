import type { Dictionary } from "../../columns/dictionary.ts";
import { BitJaro } from "../../compare/jaro-score.ts";
import { lengthOf, WORD } from "../../compare/letters.ts";
import { codePointsOf, grams, words } from "../../compare/tokens.ts";
import { quantitiesOf } from "../../prepare/quantities.ts";
import { distanceBetween } from "../columns/coordinates.ts";
import type { Feature } from "../columns/features.ts";
import { findKind, type KindName } from "../columns/kinds.ts";
import { SPELLING, WORDS } from "../constants.ts";
import { Edits } from "./edits.ts";
import { TokenSets } from "./token-sets.ts";

/** Ways to measure two different values. Each is a distance, so lower is more alike; NaN where it does not apply. */
interface Measures {
  names: string[];
  ofValue?: boolean;
  words?(x: number, y: number): number;
  /** Writes the distances from `into[at]` on. */
  measure(x: number, y: number, into: Float64Array, at: number): void;
}

function spelling(dictionary: Dictionary, kind: KindName): Measures {
  const letters = codePointsOf(dictionary);
  const { symbols, offsets } = letters;
  const edits = new Edits(letters);
  const jaro = new BitJaro(letters);
  const dayForMonth = (x: number, y: number): boolean => {
    for (let i = 0; i < 8; i++)
      if (symbols[offsets[x] + i] !== symbols[offsets[y] + (i < 4 ? i : i ^ 2)]) return false;
    return true;
  };
  return {
    names: ["edits", "edits per character", "Jaro-Winkler"],
    measure(x, y, into, at) {
      const longer = Math.max(lengthOf(letters, x), lengthOf(letters, y));
      let count = edits.between(x, y);
      if (edits.transposed || (kind === "date" && longer === 8 && dayForMonth(x, y)))
        count = SPELLING.exchange;
      into[at] = count < SPELLING.mostEdits && count < longer ? count : NaN;
      into[at + 1] = count / longer;
      into[at + 2] = longer <= WORD ? 1 - jaro.jaroWinkler(x, y) : NaN;
    },
  };
}

/**
 * The evidence of single words, in bits. A match keeps each word with probability k, and otherwise has words at their
 * frequency f. So a shared word weighs log2(k / f + 1 - k), and one that the other text lacks log2(1 - k).
 */
function wordEvidence(dictionary: Dictionary): (x: number, y: number) => number {
  const byWord = new TokenSets(dictionary, words, (frequency) =>
    Math.log2(WORDS.kept / frequency + 1 - WORDS.kept),
  );
  // Halved, to take the mean of the two directions.
  const lacking = Math.log2(1 - WORDS.kept) / 2;
  const evidence = (x: number, y: number): number => {
    byWord.compare(x, y);
    return byWord.shared + lacking * (byWord.onlyX + byWord.onlyY);
  };
  const ofEqual = new Float64Array(dictionary.size);
  return (x, y) => (x === y ? (ofEqual[x] ||= evidence(x, x)) : evidence(x, y));
}

function tokens(dictionary: Dictionary): Measures {
  const byGram = new TokenSets(dictionary, grams, (frequency) => Math.log(1 + 1 / frequency) ** 2);
  const evidence = wordEvidence(dictionary);
  let [lastX, lastY, last] = [-1, -1, 0];
  const words = (x: number, y: number): number =>
    x === lastX && y === lastY ? last : (last = evidence((lastX = x), (lastY = y)));
  return {
    names: ["3-gram cosine", "chance of the words"],
    words,
    measure(x, y, into, at) {
      into[at] = 1 - byGram.compare(x, y);
      into[at + 1] = Math.exp(-Math.LN2 * words(x, y));
    },
  };
}

function difference(dictionary: Dictionary, kind: KindName): Measures {
  const quantities = quantitiesOf(dictionary, findKind(kind).form);
  return {
    ofValue: true,
    names: kind === "amount" ? ["difference", "relative difference"] : ["difference"],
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

const APPLYING: Record<KindName, ((dictionary: Dictionary, kind: KindName) => Measures)[]> = {
  name: [spelling],
  text: [spelling, tokens],
  date: [spelling, difference],
  code: [spelling, difference],
  phone: [spelling],
  amount: [spelling, difference],
  category: [spelling],
  coordinate: [distance],
};

/** All the measures that apply to a feature. */
export class Ruler {
  readonly names: string[];
  /** For a text, the evidence of its single words. */
  readonly words: Measures["words"];
  /** So many of the measures, the first ones, are of spelling; the others are of value. */
  readonly spelt: number;
  private readonly distances: Float64Array;
  private readonly groups: Measures[];

  constructor({ kind, values }: Pick<Feature, "kind" | "values">) {
    this.groups = APPLYING[kind].map((make) => make(values.dictionary, kind));
    this.names = this.groups.flatMap(({ names }) => names);
    this.words = this.groups.find(({ words }) => words)?.words;
    this.spelt = this.groups.filter(({ ofValue }) => !ofValue).flatMap(({ names }) => names).length;
    this.distances = new Float64Array(this.names.length);
  }

  /** The distances of two different codes, in the order of `names`. They last until the next call. */
  measure(x: number, y: number): Float64Array {
    const { groups, distances } = this;
    for (let i = 0, at = 0; i < groups.length; at += groups[i++].names.length)
      groups[i].measure(x, y, distances, at);
    return distances;
  }
}

const rulers = new WeakMap<Dictionary, Map<KindName, Ruler>>();

export function rulerOf(feature: Pick<Feature, "kind" | "values">): Ruler {
  const known = rulers.get(feature.values.dictionary) ?? new Map<KindName, Ruler>();
  const ruler = known.get(feature.kind) ?? new Ruler(feature);
  rulers.set(feature.values.dictionary, known.set(feature.kind, ruler));
  return ruler;
}
