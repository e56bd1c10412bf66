// The constants of an audit, each with its reason. docs/audit.md has the method.

export const AUDIT = {
  pairs: 200, // asked by default, which is about half an hour's work
  fewestAnswers: 30, // before an unfinished audit gives figures
  /** Where the links are cut into strata, as shares of them from the weakest up. */
  linkCuts: [0.05, 0.25],
  possible: 0.1, // the probability from which non-links are a stratum of their own
  weakest: 0.001, // and from which they are scored candidates
  /** The weak candidates, and the neighbours, that can be drawn for each link. More would dilute the sample with sure non-matches. */
  perLink: 1,
  fewestDrawable: 200,
  nearShare: 0.25, // of the neighbours, the most similar, which are a stratum of their own
  leastError: 0.03, // the error rate that any stratum is taken to have in sharing out the sample, whatever the model says
  neighbourError: [0.1, 0.03], // and that the near and the far neighbours are
  queries: 50_000, // unlinked records whose neighbours are looked for; of more, a sample
  shortlist: 30, // most similar records, of which a graded model picks one
  weighed: 400_000, // pairs that it weighs for that, in a second or two
  /** True pairs in no stratum cannot be drawn. The lower limit of recall allows for so many of them: */
  unseen: {
    ofModel: 2, // times the model's estimate of those that no search finds, since that is mostly too low,
    ofMissed: 0.75, // and this share of the missed pairs that the audit does see
  },
  /** The share of the pairs that followed an answer, unasked, which are not what that answer was; and the most. */
  contrary: { estimate: 0.1, most: 0.7 },
};
