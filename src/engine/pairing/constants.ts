// The constants by which columns are paired, each with its reason. docs/pairing.md has the method.

/** Every column is tried against every other, so wider files are paired by their headers alone. */
export const MOST_COLUMNS = 200;

/** The rows of each file that show what a column holds, to within a few per cent. */
export const PROFILED_ROWS = 1000;

/** The share of a column's values that must fit a description, which leaves room for errors. */
export const MOST = 0.9;

export const SURE = {
  queries: 5000, // records of the smaller file that look for a match
  fewestTargets: 60_000, // records of the larger file that they look among; more if it takes more
  expected: 1000, // to keep so many matches, were every record to have one
  pairsPerWord: 5000, // a word that more pairs share finds no candidates, though it counts for those found
  shortlist: 6, // candidates, a household's worth, that are then weighed on all their words
  surest: 30, // matches, on which a conversion is tried again
  most: 1000, // that are kept, enough to learn a hundred codes
  measured: 400, // of them, on which columns are compared, which gives a rate to within 0.05
  ofBest: 0.6, // of the bits of the best matches that a pair must have; housemates have about half
  best: 0.02, // the share of the queries that are the best matches
  margin: 2, // bits beyond those that single out one record, at which a pair counts as half sure
};

/** Agreement is 0 if matches are as alike on two columns as other pairs are, and 1 if they are equal. */
export const AGREES = {
  strong: 0.6, // such a pair of columns is taken before any conversion is tried
  settled: 0.8, // columns of one name that agree so well are tried against no others
  weak: 0.1, // as on the addresses of people of whom most have moved
  converted: 0.35, // a conversion that is fitted to the matches must reach this
  gain: 0.15, // and must add this much
  fitted: 8, // on at least so many sure matches
  disproving: 20, // sure matches that show two columns not to agree
  near: 0.15, // numbers are near within this share of their range
};

/** Likeness is 1 if two columns draw on the same values, and 0 if they have nothing in common. */
export const ALIKE = {
  alone: 0.65, // enough with no sure match and no header to back it
  sameValues: 0.9, // such a pair is not undone to make one of its columns part of another
  hinted: 0.3, // enough if the headers mean the same
  unlike: 0.2, // below this, columns of one name hold different things
  possible: 0.05, // below this, agreement is not measured
  converted: 0.9, // what a converted column counts for, so that a plain one that agrees as well is preferred
  backOff: 20, // shared words to expect, below which shared 3-grams count for more
};

/** What headers add to agreement and likeness. It breaks ties, and cannot outweigh the values. */
export const HEADERS = { equal: 0.5, loose: 0.4, meaning: 0.2 };

export const PARTS = {
  fewestWords: 1.3, // in a cell, on average, for a column to hold several others
  within: 0.4, // agreement of a part with its place in the whole
  explains: 0.003, // the share of the whole that it must add, as little as a flat number does
  vocabulary: 0.5, // or else the share of its words that the whole has,
  likeness: 0.1, // and the likeness that it must add
  mostSplit: 4, // parts of a name; with more, or with digits, they are joined instead
  nameWords: 1.7, // in each part of a name, on average
};

/** When the order of the words is clear enough to split a name that both files have whole. */
export const ORDER = {
  odds: 2, // of a known given name at its end against one at the other: 3 or more in files of one order, and 1 in a mixture
  deviations: 2, // from even odds, so that a few known names in a foreign file do not decide
};

export const CODES = {
  most: 250, // different values among the profiled rows
  recordsEach: 5, // on average, which is more than a household has
  fewestMatches: 1.5, // that must show what a code stands for
  fewestErrors: 3, // that guessing the commonest value must make, for codes to have something to explain
  backwards: 0.15, // agreement in the other direction, which a given name and a sex lack
  answers: 8, // a column of words with no more values than this holds answers, such as yes and no, and not names
  errors: 4, // standard errors by which a category must agree, as thousands of pairs of them may be tried
  mostTried: 1000, // pairs of columns; if more are left over, only those with like headers are tried for a conversion
  category: 25, // a column with no more values than this is left for the model to judge
};

export const OLDEST = 120;

export const SPLIT_DATES = {
  fewestRows: 50, // with fewer, only headers can tell a day or a month from another small number
  firstHalf: [0.35, 0.65], // the share of months up to June, and of days up to the 15th
  last: 0.03, // the least share of December, and of the days from the 28th
};

export const PHONES = {
  digits: 9, // that are compared
  fewestShared: 3, // numbers that two columns must share beyond chance
  chance: 30, // times as many as random digits would share, since area codes are common to many
};

export const MARKERS = {
  fewestCodes: 3, // other values, to show what kind of column it is
  fewestNames: 20,
  rarest: 0.01, // no more of the records are called Null or Na
};
