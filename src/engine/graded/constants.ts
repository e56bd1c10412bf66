// Every constant that can change the result of automatic linkage, with its reason. docs/automatic.md has the method.
export const K = (name: string, value: number): number => Number(process.env[name] ?? value);

export const PLACEHOLDERS = {
  most: 5,
  fewestValues: 30,
  drop: K("DROP", 8),
  zeroDrop: 2,
  leastRest: 0.15,
  mostEqual: 0.03,
};
export const TEXT = { mostTokens: 256, valuesCounted: 50_000, lettersPerSlip: 4 };
export const SUFFIXES = ["jr", "sr", "jnr", "snr", "junior", "senior", "ii", "iii", "iv"];
export const MOST_VARIABLES = 30;
export const LARGE_FILE = 200_000;
export const NEIGHBOURS = {
  count: K("NC", 10),
  bins: 6,
  reads: K("READS", 3e7),
  leastReads: 50,
  stretch: 10,
  shortlist: K("SHORT", 30),
  unfound: 0.01,
  mostRecords: 3e6,
  widening: 4,
  crowded: K("WIDEN", 0.15),
  lopsided: 5,
  mostPairs: 2e6,
};
export const RARITIES = [30_000, 10_000, 3000, 1000, 300, 100, 30, 10, 3];
export const RANDOM_PAIRS = 60_000;
export const KEYS = {
  fewPairs: K("FP", 250_000),
  longest: 5,
  enough: 3,
  mostTried: 150,
  mostOpen: 60,
  stretch: 10,
  budget: (smaller: number, larger: number): number =>
    K("KB", 20_000) + Math.min(K("KB2", 1.5) * larger, 15 * smaller),
  totalBudget: (records: number): number => 1.5e6 + 12 * records,
  pairsPerRecord: 0.3,
  leastGain: 1e-4,
  fewestMatches: 300,
  mostPasses: 24,
};
export const SAMPLE = {
  pairs: K("SP", 700_000),
  pairsIfLarge: 200_000,
  fewestRecords: K("FR", 1000),
  rows: (records: number): number => Math.round(Math.max(30_000, 20 * Math.sqrt(records))),
};
export const EM = {
  rounds: K("ROUNDS", 40),
  tolerance: 1e-3,
  startShare: K("START", 0.3),
  priorPairs: K("PP", 2),
  prior: { exact: 0.7, swapped: 0.01, alike: 0.22, otherNumber: 0.005, conflict: 0.02, different: 0.05 },
  settledMatches: 200,
  firstRounds: 2,
  hopeless: 20,
  firstSweeps: 5,
  sweeps: 2,
  leastU: K("LU", 0.1),
};
export const GUARD = {
  bandBits: 2,
  bands: 32,
  leastRate: K("GL", 0.005),
  mostRate: K("GM", 0.25),
  slack: K("GS", 3),
  leastNear: K("LN", 0.6),
  leastTaken: K("LT", 0.1),
  priorMatches: K("GP", 0.2),
};
export const GRADED_THRESHOLDS = { unmatch: 0.1, match: K("TM", 0.55) };
export const LOWEST_KEPT = 0.001;
export const WORDS = { kept: K("TH", 0.6), share: K("WA", 0.5) };
export const DEPENDENCE = {
  against: K("DAG", 6),
  closeLevels: K("DC", 4),
  alikeLevels: K("DA", 7),
  errors: K("DZ", 2),
  shrinkage: K("DS", 0.3),
  leastEvidence: K("DE", 4),
};
export const CATEGORY = 0.05;
export const LOWEST_CUT = K("CF", 0.17);
export const NAMES = { mostWords: 4, known: 0.55, oneSex: 0.85, filled: 0.7 };
export const BIRTH_DATE = { years: 25, leastExact: K("BE", 0.2) };
export const GUESSED = { gain: 5, "birth date": 0.04, title: 0.25 };
export const DOUBT = { fewestPairs: 20, idle: 0.1, errors: 0.07, entitiesPerVariable: 4, largeEntities: 20 };
