// The F1 that automatic linkage must reach, for the benchmark and the tests alike.

export const PUBLIC_SETS: Record<string, number> = {
  census: 0.985,
  febrl4: 0.9995,
  febrl3: 0.999,
  essnet: 0.9995,
  historical: 0.94,
  pseudopeople: 0.999,
  rldata10000: 0.965,
  brl: 0.9,
  union_army: 0.8,
  patients: 0.88,
  foreigners: 0.55,
  japan_firms: 0.95,
  patstat: 0.55,
  affiliations: 0.55,
  cora: 0.83,
  abt_buy: 0.88,
  transactions: 0.85,
};

/** Those that have two files. */
export const LINKING_SETS = [
  "census",
  "febrl4",
  "essnet",
  "pseudopeople",
  "brl",
  "union_army",
  "japan_firms",
  "abt_buy",
  "transactions",
];

export const SITUATIONS: Record<string, number> = {
  default_dob: 0.97,
  default_contact: 0.96,
  named_emails: 0.97,
  mailing_list: 0.88,
  junior_no_dob: 0.95,
  flats: 0.88,
  coordinates: 0.99,
  twins: 0.98,
  junior: 0.98,
  institution: 0.99,
  other_layout: 0.99,
  other_headers: 0.997,
  three_files: 0.99,
  lost_zeros: 0.997,
  phone_lists: 0.99,
  cyrillic: 0.997,
};

/** The census keeps the names of its files and of its truth column. */
export const layoutOf = (set: string): { files: string[]; truth: string } =>
  set === "census"
    ? { files: ["census_a.txt", "census_b.txt"], truth: "IDENTIFIER" }
    : { files: ["a.csv", "b.csv"], truth: "entity" };
