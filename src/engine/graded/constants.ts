// The constants of automatic linkage, each with its reason. docs/automatic.md has the method. They were set with the
// accuracy table in view, and a change to one is judged by the whole of that table. Numbers elsewhere are buffer sizes,
// digits kept, and the shapes of values.

/** Above one half, so that of two candidates that cannot be told apart neither is a match. */
export const GRADED_THRESHOLDS = { unmatch: 0.1, match: 0.55 };
/** Pairs that cannot reach this probability are counted, and not kept. */
export const LOWEST_KEPT = 0.001;
/** In clustering, a record must match about one in six of a large entity's records to join it. */
export const LOWEST_CUT = 0.17;
/** Two entities of earlier files need this average to merge. A new record that matches two single ones still joins them. */
export const EARLIER_CUT = 0.4;
/** Cross tables of variables grow with the square of their number, and more add little. */
export const MOST_VARIABLES = 30;
/** In choosing among too many, agreement counts for so many bits at most, which singles out one record in a million. */
export const MOST_WORTH = 20;
/** Above this many records, whatever costs time for each record must first show its use on a sample. */
export const LARGE_FILE = 200_000;
/** A variable on which this share of random pairs is equal is a category: it cannot single out a record. */
export const CATEGORY = 0.05;
/** A variable that a smaller share of the pairs have is nearly empty, and must not change how the others are used. */
export const NEARLY_EMPTY = 0.005;

export const KIND = {
  most: 0.9, // the share of the values that must fit a kind, which leaves room for errors
  category: 0.1, // random pairs are equal this often, so there are about ten values or fewer
  mostly: 0.5, // the share that settles a choice between two kinds
  evenLength: 0.85, // codes have one length this often, and amounts do not
  padded: 0.02, // the share of a code's values that begin with 0, beyond what errors make
  longNumber: 8, // whole numbers of so many digits are codes, as few amounts are so large
  dialled: 0.05, // the share of phone numbers with + or 00 before them; without any, they do as codes
  inDegrees: 0.99, // the share of a coordinate's values that lie within 180, which leaves out most amounts
  spaced: 0.4, // a text has several words in this share of its values
  textLength: 8, // and is usually longer than this; a name is rarely so
  longText: 20, // no single name is usually this long, with or without spaces
  unspacedText: 4, // nor this long in Han, kana or Thai
  fineDegrees: 0.2, // the share of a coordinate's values with four decimals, which amounts do not have
};

export const PLACEHOLDERS = {
  most: 5, // a column has few dummies
  fewestValues: 30, // with fewer distinct values, any of them may dominate
  drop: 8, // among real names, places and dates the commonest is at most a few times the next
  zeroDrop: 2, // 0 and 99 are the usual codes for nothing, so less is asked of them
  leastRest: 0.15, // if the other values are rarer than this, they are the errors of a category
  mostEqual: 0.03, // if they are equal more often than this, they are the lesser categories
};

export const RECORD_NUMBERS = {
  unique: 0.98, // a few repeats do not make running numbers anything else
  spread: 4, // deleted rows leave gaps, but identifiers drawn at random are far sparser
  sampled: 1000, // values, which give a share to within a few per cent
  otherLabels: 0.02, // the share of the values that may have another label, through errors
  witnesses: 3, // records are alike if one in so many of the other variables is equal
  fewestSteps: 20, // values that show numbers to run in steps other than 1
  alike: 0.3, // below this share of alike records among those that share a number, it is no identifier
  following: 0.8, // of a variable's steps, net, go one way with the numbers; by chance about none do
  fewestPairs: 20, // that share an identifier, before a category can bear it out
  witness: 0.2, // a variable on which pairs are equal more often than this cannot show that records are alike
};

export const NAMES = {
  mostWords: 4, // of a person's full name
  known: 0.55, // given names are in the list 60% to 100% of the time, and surnames mostly under 45%
  different: 0.4, // and so many of the different ones; of different surnames about 30% are
  /** Taken as unknown besides, so that the few values of a category cannot pass for given names. */
  unseen: (records: number): number => Math.min(25, records / 4),
  relative: 1.25, // a whole name on which so many times more pairs are equal than on another is a parent's or a doctor's
  twoSexes: 0.3, // namesakes differ in sex at most this often, relative to other pairs, errors and names for both included
  apart: 2, // columns from a given name to its surname, which leaves room for a middle name
  commoner: 4, // surnames are equal by chance at most so many times as often as given names; towns are more often
  sparse: 0.25, // the power of its filled share by which a column counts less, so that a middle name yields to a first
  eachSex: 0.1, // a value rarer than this is an error, and not one of the two sexes
  filled: 0.7, // a record's title is seldom missing
};
export const GROUP_NAME = {
  commoner: 2, // times as many pairs are equal on it as on a record's own text; errors alone make up to 1.5
  farCommoner: 5, // where no header speaks for the text, as an address is written in more ways than a name
  shared: 1.5, // other records have it, on average; a match accounts for one at most
  namesakes: 1e-4, // and at least this share of all, which is more than have one whole name by chance
  fewestPairs: 10, // equal on both the name and the text, which show that the text is repeated in duplicates
};
export const SUFFIXES = ["jr", "sr", "jnr", "snr", "junior", "senior", "ii", "iii", "iv"];
export const BIRTH_DATE = {
  tail: 0.05, // of the years at either end, which are set aside as errors
  years: 25, // a generation; dates of events mostly span less
  leastExact: 0.2, // matches are equal on it at least this often, or namesakes of about one age would pass for them
};
/**
 * A role in doubt is dropped if, without it, `gain` times the matches appear, and for `share` of the records. Only pairs
 * above the probability `from` count, and they must be the part `clear` of all matches.
 */
export const DOUBTED_ROLE = {
  "birth date": { gain: 5, share: 0.04, from: 0.9, clear: 1 / 3 }, // more than there are sons named after their fathers; most other namesakes stay in doubt
  title: { gain: 5, share: 0.25, from: 0, clear: 0 }, // more than there are firms that share a building
  surname: { gain: 50, share: 0.04, from: 0.99, clear: 0 }, // namesakes in one street are many, but none of them is sure
};

export const KEYS = {
  fewPairs: 250_000, // so many pairs are compared in about a second, so nothing is blocked
  /** The pairs that one key may bring: a few for each record, or more for a short list. */
  budget: (smaller: number, larger: number): number =>
    20_000 + Math.min((larger > LARGE_FILE ? 1.5 : 4) * larger, 15 * smaller),
  /** The pairs of all the keys that are tried. Each column brings more keys, but the widest add little to the others. */
  trialBudget: (records: number): number => 100_000 + 150 * records,
  /** The pairs of all passes together, which bounds time and memory. */
  totalBudget: (records: number): number => 1.5e6 + 12 * records,
  stretch: 10, // how far the budget gives way where no key fits it
  enough: 3, // with fewer keys, one error can hide a match
  fewVariables: 4, // whole values of so few make too few keys, even for a first try
  shortestHalved: 5, // characters; half of a shorter value says too little
  usualLongest: 3, // parts of a key, as each further one is another chance of an error
  longest: 5, // where that gives too few keys; this and the next two bound the search
  mostTried: 150,
  mostOpen: 60,
  mostPasses: 24,
  pairsPerRecord: 0.3, // forming a record's block costs about as much as comparing this many pairs
  leastGain: 2e-4, // a pass must add this share of the sample's matches
  fewestGained: 0.5, // and at least this many, so that one likely match is worth a pass
  novelty: 0.01, // the matches that a key on unused variables is taken to add, which only breaks ties
  likely: 0.05, // pairs below this probability do not count as matches that a key finds
  fewestMatches: 300, // with fewer matches, the sample cannot show that a pass is idle
};

export const NEIGHBOURS = {
  count: 10, // for each record at first; on products and firms they hold 99% of the true pairs
  crowded: 0.15, // if this share of the neighbours are matches, entities are large and more lie beyond
  widening: 4, // so the count is multiplied by this
  stillCrowded: 0.075, // and again while this share of the added ones are; it is lower, as they lie further off
  most: 1000, // up to so many,
  mostPairs: 2e6, // and so many pairs,
  leastWidening: 2, // but a smaller factor than this is not worth another fit
  unfound: 0.01, // large files get neighbours only if keys miss this share of the matches
  mostRecords: 1e7, // and up to this size, where they should take about 15 GB;
  firstPairs: 1e7, // above a million records each has fewer, to stay within so many pairs,
  fewest: 3, // but at least this many, which hold nearly all the matches that ten do
  lopsided: 5, // a file this many times the other's size looks for no neighbours of its own
  reads: 3e7, // entries of the index that all records together read, which is a few seconds' work
  leastReads: 50, // but each may read this many for each neighbour
  stretch: 10, // and this many times more while it has found too few
  shortlist: 30, // records beyond the count whose whole similarity is worked out
  bins: 6, // widths of the bins that bring near numbers together, from an eighth of the records down
};

export const FOREST = {
  from: 1e9, // pairs of records, about 30,000 a side; with fewer, the index is read nearly as far as it helps
  alone: 4e10, // 200,000 a side, beyond which few tokens are rare enough for the index to add much
  arrivals: 3, // in each cell of a signature, on average, which leaves 5% of the cells empty
  trees: 64, // half as many again find only a few more in 100 of the matches that the keys miss
  window: 0.2, // the records that one is set against in each tree, for each neighbour; more trees gain more than a wider window
};

export const SAMPLE = {
  pairs: 700_000, // EM takes a few seconds on so many
  pairsIfLarge: 200_000,
  pairsIfCrowded: 100_000, // where the search is widened, so many hold thousands of matches
  matches: 1000, // a sample with fewer is enlarged, as one that holds a handful of twins may take them for matches;
  /** but only to so many pairs, which take about 450 MB, */
  mostPairs: (variables: number): number => 3.4e7 / (10 + variables),
  leastGrowth: 2, // and a smaller factor than this is not worth another fit
  mostCopies: 20, // more identical records are placeholders or a crowd, whose pairs would outweigh the others
  fewestRecords: 1000, // fewer would hold too few matches
  /** The rows drawn from each file. Pairs among them estimate the size of a key, so they grow as the square root. */
  rows: (records: number): number => Math.round(Math.max(30_000, 20 * Math.sqrt(records))),
};

/** The steps of a level's ladder, each about 1.6 bits from the next. The rarest is as far as `RANDOM_PAIRS` reach. */
export const RARITIES = [30_000, 10_000, 3000, 1000, 300, 100, 30, 10, 3];
export const RANDOM_PAIRS = 60_000;
/** Values agree strongly, or weakly, if they are as alike as one random pair in so many. */
export const AGREEMENT = { strong: 1000, weak: 30 };

export const SPELLING = {
  exchange: 0.9, // edits: to exchange two characters, or day and month, is rarer by chance than any other one edit
  mostEdits: 3, // so many say nothing unless they are set against the length
  swapEdits: 2, // a value in the wrong column may have so many errors too
  swapBits: 1, // so a swap weighs this much less than equality
  nearRarity: 100, // from here on two values are taken for spellings of one
  termFrequency: 0.5, // the share of its term frequency that such a name gets, as it may be another name
};

/** The values of one cell that are compared, which bounds the cost of a pair. */
export const MOST_ITEMS = 10;

export const PARTIAL_DATES = {
  years: 80, // over which a date with no year may lie: a lifetime
  apart: 4, // partial dates that contradict each other are so many times further apart, which is a step of the ladder
};

export const TEXT = {
  mostTokens: 256, // of one value, which bounds the cost of a pair
  valuesCounted: 50_000, // the distinct values that give the frequencies of words and grams
  lettersPerEdit: 4, // two words of full names or titles are the same word if they differ by one edit in this many letters,
  syllablesPerEdit: 3, // or in so many syllables, as a whole title in Han or kana may have no more
};

export const WORDS = {
  kept: 0.6, // the chance that a match repeats a word; results change little from 0.5 to 0.85
  share: 0.5, // how far their evidence is trusted, as words come in phrases and are not independent
  beyondUnique: 4, // the bits by which it may exceed that of a value that one record has
};

export const EM = {
  startShare: 0.3, // of the smaller file, taken at first to have a match
  /** m at first, in proportion: most matches are equal, and few are unlike. */
  prior: { exact: 0.7, swapped: 0.01, alike: 0.22, otherNumber: 0.005, conflict: 0.02, different: 0.1 },
  priorPairs: 6, // the pairs that the prior counts for, so that thirty matches still allow for a mover
  leastU: 0.1, // this share of a level's matches stays in u, or each round would raise the weight of the pairs it took for matches
  leastFree: 0.02, // this share of a file is taken to have no match, which bounds the prior under 1:1
  leastAlike: 0.5, // this share of the matches have titles that single them out, or the firms of one building would pass for them
  leastCore: 0.5, // of the matches are likely ones or equal throughout; most real classes have more, and chance ones 0.1 to 0.35
  leastMatches: 0.01, // keeps the prior finite where there is no match
  firstRounds: 2, // by then the links have formed, and hopeless pairs are dropped:
  hopeless: 20, // those with log2 odds below minus this,
  leastWeight: -12, // and a weight below this, above which the guard still counts them
  firstSweeps: 5, // of belief propagation; later rounds go on from the messages of the last
  sweeps: 2,
  growingRounds: 20, // after these no dependence is added, as one on the edge of the evidence would come and go for ever
  rounds: 40, // real matches settle in under 20, and what still grows is drift
  tolerance: 1e-3, // of any m, and of the number of matches relative to itself
  settledMatches: 200, // plus this, so that a few matches settle too
  drift: 0.01, // a number of matches that still moves by this share in a round is reported
};

export const DEPENDENCE = {
  against: 6, // bits against a pair from the other variables, before it counts as a sure non-match
  likely: 0.01, // pairs below this probability add next to nothing to the matches' tables, and are most pairs
  errors: 1, // standard errors taken off such a count
  matchErrors: 2, // and added to the matches among random pairs, as an excess of them would count against all matches
  unfound: 2, // among pairs that are equal on a variable, so many times the model's matches are allowed for
  manyEqual: 0.1, // pairs a record that chance makes equal on two variables; with fewer, the candidates hold most that agree on both
  shrinkage: 0.7, // of the matches' lifts towards 1, so that the match class cannot bend to fit relatives
  fewestPairs: 3, // that differ on both variables, before matches are said to do so together
  leastEvidence: 4, // bits of likelihood that an edge of a tree must gain
  priorPairs: 2, // added to the matches seen, and expected, with each number of errors
};

export const OVERLAP = {
  letters: 3, // of a name that show in what is made from it; a tax code takes no more
  records: 500, // of each file, which give a share to within a few per cent
  often: 0.25, // of them have their own name's letters, beyond those that have a stranger's,
  fewest: 5, // and so many more, which chance could give in a short file
  longText: 15, // words, beyond which a text is a description that says more than the name,
  inLongText: 0.8, // and only this share of their common weight is taken off
};

export const GUARD = {
  bandBits: 2, // narrow enough to part relatives from matches, and wide enough to count in
  bands: 32,
  leastRate: 0.005, // matches may always disagree outright on a personal variable this often,
  slack: 3, // and this many times as often as on other names, since nicknames replace given names,
  mostRate: 0.25, // but never more often than this; it is also the rate for titles, numbers and places
  unlike: 2, // times the rate, for given names that are barely alike or different, as random names are twice as often
  sexRate: 0.03, // one wrong key changes a sex, so it has a rate of its own
  leastPresent: 0.25, // a variable that fewer pairs have sets no rate for the others
  leastNear: 0.6, // the share of matches taken to agree on a personal variable, if only roughly
  priorMatches: 0.2, // added to each band where a pair disagrees, so that none is closed for good
  leastTaken: 0.25, // outbid pairs are scaled up to all non-matches by at most one over this
  idle: 0.6, // a variable on which matches disagree this often, relative to other pairs, guards nothing; at first half may be relatives
  margin: 0.5, // bits above a count of outbid pairs, which is high where relatives crowd
};

export const COMPETITION = {
  sweeps: 30, // of belief propagation, by when all but ties have settled
  negligible: 1e-8, // a pair whose probability cannot reach this takes no further part
  mostExact: 9, // records on the smaller side of a group that is summed over exactly, at 2^9 steps for each pair
  largestExact: 100, // and records in all
};

export const IDLE = {
  fewestMatches: 20, // fewer cannot show that a variable says nothing
  bits: 8, // of likelihood, which chance reaches at some step for about one idle variable in a hundred
  odds: 2, // candidates are chosen for being alike, so matches may seem this much more alike than they are
  bitsPerMatch: 0.01, // and a few pairs are taken for matches just because they agree by chance
  faint: 0.2, // bits a match: one payer's amounts are of one size, and say up to this much; those of one payment say ten or more
};

export const TEACHING = {
  trust: 0.4, // of the model's log odds, since it counts dependent evidence more than once
  slips: 0.02, // the share of the answers that are taken to be wrong
  halfApplied: 40, // answers, at which half of the correction is applied; with less, 20 answers can make a result worse
  mostBits: 23, // that answers may add to a pair or take off, and that its own log odds count for as a term
  rounds: 25, // of Fisher scoring, by when half steps have settled
  unrivalled: 0.999, // from this probability on a pair's own odds are used, which have more digits
  inDoubt: 3, // the damped log odds within which a pair is worth asking
  shortlist: 300, // such pairs, among which the questions are chosen
  cells: 2e7, // values of terms that are held, which is 80 MB
  pairsIfLarge: 30_000, // that answers can move in a large file, so that a round takes no longer than opening it
  recent: 20, // answers, which make a round
  fewestToSettle: 40, // answers, before the result is said to have settled;
  settled: 0.003, // it has, if a round moves less than this share of the matches
};

/** The terms of what answers teach. A coefficient is 1 / √ridge, or so, in damped log odds for each `unit` of its term. */
export const TERMS = {
  constant: { ridge: 0.1, unit: 1 }, // the threshold is what is most often off
  "log2 odds": { ridge: 0.5, unit: 7 },
  similarity: { ridge: 0.3, unit: 1 / 8 }, // the model has no such term, so it has the most to add
  shortfall: { ridge: 0.3, unit: 1 / 8 },
  weight: { ridge: 1, unit: 7 },
  equal: { ridge: 1, unit: 1 },
  unlike: { ridge: 0.5, unit: 1 }, // what an outright difference means is what no model can know
};

export const DOUBT = {
  fewestPairs: 20, // so few matches can arise by chance, or from relatives
  entitiesPerVariable: 4, // with fewer, the weights follow single cases
  errors: 0.07, // the model's own false and missed shares together; the true ones tend to be twice that
  largeEntities: 7, // records; duplicates seldom come in such numbers, and things of one family do
};
