import { type Dictionary, valuesOf } from "../../columns/dictionary.ts";
import { lettersOf } from "../../compare/letters.ts";
import { Spelling } from "../../compare/spelling.ts";
import { grams, words } from "../../compare/tokens.ts";
import { memo } from "../../memo.ts";
import { quantitiesOf } from "../../prepare/quantities.ts";
import { distanceBetween } from "../columns/coordinates.ts";
import type { Feature } from "../columns/features.ts";
import { findKind, type KindName } from "../columns/kinds.ts";
import { SPELLING, WORDS } from "../constants.ts";
import { dayForMonth, overPartialDates, wrongPart } from "./dates.ts";
import { listsIn, overLists } from "./lists.ts";
import type { Measures } from "./measuring.ts";
import { nicknameTest } from "./nicknames.ts";
import { TokenSets } from "./token-sets.ts";

type Measured = Pick<Feature, "kind" | "role" | "values" | "nicknames">;
type Maker = (dictionary: Dictionary, feature: Measured) => Measures;

const spelling: Maker = (dictionary, { kind }) => {
  const letters = lettersOf(dictionary);
  const pairs = new Spelling(letters);
  return {
    names: ["edits", "edits per character", "Jaro-Winkler"],
    measure(xs, ys, [edits, perCharacter, jaroWinkler]) {
      pairs.compare(xs, ys, { edits, longer: perCharacter, scores: jaroWinkler });
      for (let i = 0; i < xs.length; i++) {
        const longer = perCharacter[i];
        const exchanged =
          edits[i] < 0 || (kind === "date" && longer === 8 && dayForMonth(letters, xs[i], ys[i]));
        const count = exchanged ? SPELLING.exchange : edits[i];
        edits[i] = count < SPELLING.mostEdits && count < longer ? count : NaN;
        perCharacter[i] = count / longer;
        jaroWinkler[i] = 1 - jaroWinkler[i];
      }
    },
  };
};

export const CONTAINMENT = "3-gram containment";

/**
 * Besides the grams, the evidence of single words. A match keeps each word with probability k, and otherwise has words
 * at their frequency f. So a shared word weighs log2(k / f + 1 - k), and one that the other text lacks log2(1 - k).
 */
const tokens: Maker = (dictionary) => {
  const byGram = new TokenSets(dictionary, grams, (f) => Math.log(1 + 1 / f) ** 2);
  const byWord = new TokenSets(dictionary, words, (f) => Math.log2(WORDS.kept / f + 1 - WORDS.kept));
  // Halved, to take the mean of the two directions.
  const lacking = Math.log2(1 - WORDS.kept) / 2;
  const evidence: Measures["words"] = (xs, ys, bits) => {
    const { shared, onlyX, onlyY } = byWord.compare(xs, ys);
    for (let i = 0; i < xs.length; i++) bits[i] = shared[i] + lacking * (onlyX[i] + onlyY[i]);
  };
  return {
    names: ["3-gram cosine", "chance of the words", CONTAINMENT],
    words: evidence,
    measure(xs, ys, [apart, chances, outside]) {
      const { cosines, contained } = byGram.compare(xs, ys);
      for (let i = 0; i < xs.length; i++) apart[i] = 1 - cosines[i];
      for (let i = 0; i < xs.length; i++) outside[i] = Math.max(0, 1 - contained[i]);
      evidence(xs, ys, chances);
      for (let i = 0; i < xs.length; i++) chances[i] = Math.exp(-Math.LN2 * chances[i]);
    },
  };
};

const difference: Maker = (dictionary, { kind }) => {
  const quantities = quantitiesOf(dictionary, findKind(kind).form);
  return {
    ofValue: true,
    names: kind === "amount" ? ["difference", "relative difference"] : ["difference"],
    measure(xs, ys, [gaps, relative]) {
      for (let i = 0; i < xs.length; i++) gaps[i] = Math.abs(quantities[xs[i]] - quantities[ys[i]]);
      for (let i = 0; kind === "amount" && i < xs.length; i++)
        relative[i] = gaps[i] / (Math.abs(quantities[xs[i]]) + Math.abs(quantities[ys[i]]));
    },
  };
};

const distance: Maker = (dictionary) => {
  const between = distanceBetween(dictionary);
  return {
    names: ["metres"],
    ofValue: true,
    measure: (xs, ys, [metres]) => xs.forEach((x, i) => (metres[i] = between(x, ys[i]))),
  };
};

const nickname: Maker = (dictionary, { nicknames }) => {
  const areOneName = nicknameTest(nicknames);
  const names = valuesOf(dictionary);
  return {
    names: ["nickname"],
    measure(xs, ys, [apart]) {
      for (let i = 0; i < xs.length; i++) apart[i] = areOneName(names[xs[i]], names[ys[i]]) ? 0 : NaN;
    },
  };
};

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

/** All the measures that apply to a feature. The first `spelt` of them are of spelling, and the others of value. */
export type Ruler = Omit<Measures, "ofValue"> & { spelt: number };

function newRuler(feature: Measured): Ruler {
  const { kind, role } = feature;
  const { dictionary } = feature.values;
  const lists = kind === "text" || kind === "coordinate" ? undefined : listsIn(dictionary);
  const groups = [...(role === "given name" ? [nickname] : []), ...APPLYING[kind]].map((make) => {
    const measures = lists ? overLists(make(lists.items, feature), lists) : make(dictionary, feature);
    return kind === "date" ? overPartialDates(measures, dictionary) : measures;
  });
  const all = groups.flatMap(({ names }) => names);
  return {
    names: all,
    spelt: groups.flatMap(({ names, ofValue }) => (ofValue ? [] : names)).length,
    words: groups.find(({ words }) => words)?.words,
    measure(xs, ys, into) {
      for (const { names, measure } of groups) measure(xs, ys, into.slice(all.indexOf(names[0])));
    },
  };
}

const rulersOn = memo<Dictionary, Map<string, Ruler>>(() => new Map());

export function rulerOf(feature: Measured): Ruler {
  const key = [feature.kind, feature.role === "given name", feature.nicknames].join();
  const known = rulersOn(feature.values.dictionary);
  const ruler = known.get(key) ?? newRuler(feature);
  known.set(key, ruler);
  return ruler;
}
