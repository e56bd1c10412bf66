import type { Linkage } from "../../columns/linkage.ts";
import type { Feature } from "../features.ts";
import type { Mixture, Single } from "../mixture.ts";
import type { Probe } from "../plan/probe.ts";
import { Discovery } from "./discovery.ts";
import { type Evidence, gatherEvidence, type Scale } from "./evidence.ts";
import { Trainer } from "./trainer.ts";

export interface Training {
  mixture: Mixture;
  scales: Scale[];
  rounds: number;
  converged: boolean;
}

const MOST_CLASSES = 18;
const MOST_TRIALS = 30;
const ROUNDS = { first: 10, trial: 4, last: 60 };

/** Adds classes one by one, for as long as some pairs are far more common than the model expects. */
function grow(trainer: Trainer, evidence: Evidence): Trainer {
  const discovery = new Discovery(evidence);
  trainer.iterate(ROUNDS.first);
  for (let trial = 0; trial < MOST_TRIALS && trainer.classes.length < MOST_CLASSES; trial++) {
    const found = discovery.next(trainer.classes, trainer.expectation);
    if (!found) break;
    trainer.classes.push(found);
    trainer.iterate(ROUNDS.trial);
    trainer.review();
    trainer.iterate(2);
  }
  return trainer;
}

export function train(
  linkage: Linkage,
  features: readonly Feature[],
  probe: Probe,
  single: Single,
): Training {
  let evidence = gatherEvidence(features, probe);
  let trainer = grow(new Trainer(linkage, evidence, probe, single), evidence);
  const incidental = trainer.incidental();
  if (incidental) {
    const scales = evidence.scales.map((scale, j) =>
      incidental[j] ? { ...scale, strong: false, incidental: true } : scale,
    );
    evidence = { ...evidence, scales };
    trainer = grow(new Trainer(linkage, evidence, probe, single), evidence);
  }
  trainer.addHidden();
  trainer.iterate(ROUNDS.first);
  trainer.review();
  const converged = trainer.iterate(ROUNDS.last);
  // Rounded, so that a sum taken in another order gives the same model.
  const round = (chance: number): number => Number(chance.toPrecision(6));
  const classes = trainer.classes.map(({ role, share, levels, byChance }) => {
    return { role, share: round(share), levels: levels.map((chances) => chances.map(round)), byChance };
  });
  return { mixture: { classes, single }, scales: evidence.scales, rounds: trainer.rounds, converged };
}
