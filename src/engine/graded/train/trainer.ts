import type { Linkage } from "../../columns/linkage.ts";
import { findKind } from "../kinds/registry.ts";
import { competitionFactor, matchShare, type Single } from "../mixture.ts";
import type { Probe } from "../plan/probe.ts";
import { agreeing, type Evidence } from "./evidence.ts";
import { Expectation, levelCounts } from "./expectation.ts";
import { type FittedClass, maximise, withAgreement } from "./maximisation.ts";
import { Verdict } from "./verdict.ts";
import { WithinFiles } from "./within.ts";

/** A class with fewer pairs than this for each record is one of small groups, in which a common value proves nothing. */
const MANY_EACH = 5;
/** A hidden class is looked for where this share of the matches disagree. */
const WORTH_A_LOOK = 0.01;
/** EM has settled when the matches among the candidates move by less than this share in a round. */
const PRECISION = 2e-4;

/** EM over a growing set of classes, with u fixed and the prior over all pairs. */
export class Trainer {
  classes: FittedClass[];
  rounds = 0;
  readonly expectation: Expectation;
  private readonly verdict: Verdict;
  /** The pairs of each class among the candidates. */
  private seen: number[] = [];
  private expected = new Map<FittedClass, Float64Array>();
  /** In a sample of A, a record of B does not meet most of its rivals. */
  private readonly competing: Single;

  constructor(
    private readonly linkage: Linkage,
    private readonly evidence: Evidence,
    probe: Probe,
    single: Single,
  ) {
    const { scales } = evidence;
    const all = (value: boolean): boolean[] => scales.map(() => value);
    const records = Math.min(linkage.a.keys.length, linkage.b.keys.length);
    const share = Math.min(0.25, (0.1 * records) / linkage.allPairs);
    this.classes = [
      { role: "random", share: 1, levels: scales.map(({ u }) => u), byChance: all(true), apart: all(true) },
      {
        role: "match",
        share,
        levels: scales.map(({ prior, u, incidental }) => (incidental ? u : prior)),
        byChance: all(false),
        apart: all(false),
      },
    ];
    this.competing = { a: single.a, b: single.b && probe.size > 0.95 * linkage.a.keys.length };
    this.expectation = new Expectation(evidence, this.competing);
    this.verdict = new Verdict(
      linkage,
      evidence,
      new WithinFiles(linkage, evidence.features, probe.samples, single),
    );
  }

  /** Gives whether it settled within the rounds. */
  iterate(rounds: number): boolean {
    const { linkage, evidence, classes } = this;
    for (let round = 0; round < rounds; round++, this.rounds++) {
      const before = this.matchesSeen();
      const matches = matchShare(classes) * linkage.allPairs;
      const factor = competitionFactor(this.competing, matches, linkage.a.keys.length, linkage.b.keys.length);
      const expected = this.expectation.run(classes, factor);
      this.expected = new Map(classes.map((one, k) => [one, expected[k]]));
      this.seen = classes.map((one, k) =>
        k === 0 ? 0 : maximise(evidence, one, levelCounts(evidence, expected[k]), classes[1]),
      );
      classes[0].share = Math.max(0.5, 1 - classes.slice(1).reduce((sum, { share }) => sum + share, 0));
      if (round > 2 && Math.abs(this.matchesSeen() - before) < PRECISION * (before + 20)) return true;
    }
    return false;
  }

  /** Drops the classes that have emptied, and settles what the others are. */
  review(): void {
    const { allPairs, a } = this.linkage;
    const flags = this.classes.map((one, k) =>
      one.role === "related" && one.share * allPairs > MANY_EACH * a.keys.length
        ? this.expectation.equalByChance(one, k)
        : one.apart,
    );
    this.classes.forEach((one, k) => (one.byChance = one.apart.map((apart, j) => apart || flags[k][j])));
    this.classes = this.classes.filter((_, k) => k < 2 || this.seen[k] >= 2);
    for (const one of this.classes.slice(2).filter(({ known }) => !known)) {
      const matches = matchShare(this.classes.filter((other) => other !== one));
      one.role = this.verdict.isMatch(one, this.expectedOf(one), matches) ? "match" : "related";
      if (one.role === "match") one.byChance = one.apart;
      else one.ceilings ??= this.verdict.ceilings(one);
    }
  }

  /** Adds the classes that differ from the plain matches on one variable alone, which no excess of pairs gives away. */
  addHidden(): void {
    const { features, scales } = this.evidence;
    const plain = this.classes[1];
    scales.forEach((scale, j) => {
      const disagreement = 1 - agreeing(scale, plain.levels[j]);
      if (!scale.strong || disagreement < WORTH_A_LOOK || features.length < 3) return;
      const apart = scales.map((_, other) => other === j);
      const levels = plain.levels.with(j, scale.u);
      const one: FittedClass = {
        role: "related",
        share: plain.share * disagreement,
        levels,
        byChance: apart,
        apart,
      };
      const known = this.verdict.knownWithin(j);
      if (!known && disagreement < findKind(features[j].kind).mostDisagreement - 1e-6) return;
      // A class that was found already needs no twin.
      const found = this.classes.find(
        (other) =>
          other.role === "related" && other.apart.join() === apart.join() && other.share > 2 * plain.share,
      );
      if (!found) this.classes.push({ ...one, known });
      plain.levels[j] = withAgreement(scale, plain.levels[j], 1 - WORTH_A_LOOK, 1);
    });
  }

  /** The variables on which the bulk of the matches turn out to differ, if there are such. */
  incidental(): boolean[] | undefined {
    const count = ({ apart }: FittedClass): number => apart.filter(Boolean).length;
    const large = this.classes.filter(
      (one) => one.role === "related" && !one.known && one.share > 2 * matchShare(this.classes),
    );
    const closest = large.sort((x, y) => count(x) - count(y) || y.share - x.share);
    return closest.find((one) => this.verdict.isIncidental(one, this.expectedOf(one)))?.apart;
  }

  private expectedOf(one: FittedClass): Float64Array {
    return this.expected.get(one) ?? new Float64Array();
  }

  private matchesSeen(): number {
    return this.classes.reduce((sum, { role }, k) => sum + (role === "match" ? (this.seen[k] ?? 0) : 0), 0);
  }
}
