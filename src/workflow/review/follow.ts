// Decisions follow their records when the files are sorted otherwise, lengthened or corrected.

import type { Side } from "../../engine/columns/association.ts";
import type { Dataset } from "../../engine/columns/dataset.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import { hashRecords, RecordIndex } from "../../engine/entities/identity.ts";
import { InputError } from "../../engine/errors.ts";
import { memo } from "../../engine/memo.ts";
import { ProjectFolder } from "../../store/folder.ts";
import { digestOf } from "../../store/format.ts";
import { asRead, linkageOf, shapeAsRead } from "../data/linkage.ts";
import { withSideProject } from "../passes/side-project.ts";
import { wholeLinkageOf } from "../passes/whole.ts";
import { Project } from "../project/project.ts";
import { Recipe } from "../project/recipe.ts";
import { DECISIONS, loadDecisions, mergeDecisions, type PairDecision, saveDecisions } from "./decisions.ts";
import { type Pair, pairDigester, rowOfKey, sortDecisions } from "./in-force.ts";

const indexes = memo<Dataset, Map<string, RecordIndex>>(() => new Map());

/**
 * A record's mark is a hash of its id, after an `i`; or, in a file with no ids, of its content, after an `r`.
 */
export class RecordMarks {
  constructor(
    private readonly recipe: Recipe,
    private readonly linkage: Linkage,
  ) {}

  of(pair: Pair): string[] {
    return (["a", "b"] as const).map((side) => {
      const kind = shapeAsRead(this.recipe, side).id ? "i" : "r";
      return kind + this.index(side, kind).markOf(pair[side]);
    });
  }

  /** The rows that have these marks, or -1. */
  find([a, b]: readonly string[]): Pair {
    const rowOf = (side: Side, mark: string): number => this.index(side, mark[0]).rowOf(mark.slice(1));
    return { a: rowOf("a", a), b: rowOf("b", b) };
  }

  private index(side: Side, kind: string): RecordIndex {
    const id = kind === "i" ? shapeAsRead(this.recipe, side).id : undefined;
    const known = indexes(this.linkage[side]);
    const { columns } = asRead(this.recipe, this.linkage, side);
    const index =
      known.get(String(id)) ??
      new RecordIndex(hashRecords(columns.filter(({ name }) => id?.includes(name) ?? true)));
    known.set(String(id), index);
    return index;
  }
}

/** Finds the records of decisions in some data, and writes decisions anew for them. */
export class DecisionPlacer {
  private readonly digestOf: (pair: Pair) => string;
  readonly marks: RecordMarks;

  constructor(
    recipe: Recipe,
    private readonly linkage: Linkage,
  ) {
    this.digestOf = pairDigester(recipe, linkage);
    this.marks = new RecordMarks(recipe, linkage);
  }

  /** The pair, if the decision's keys still name the records that it was made on. */
  pairOf({ keyA, keyB, digest }: PairDecision): Pair | undefined {
    const pair = { a: rowOfKey(this.linkage.a, keyA), b: rowOfKey(this.linkage.b, keyB) };
    return (pair.a | pair.b) >= 0 && this.digestOf(pair) === digest ? pair : undefined;
  }

  /** With the marks of its records, if they are here. */
  marked(decision: PairDecision): PairDecision {
    const pair = this.pairOf(decision);
    return pair ? { ...decision, records: this.marks.of(pair) } : decision;
  }

  /** The decision on these rows; as it was, if one of them is -1. */
  movedTo(decision: PairDecision, { a, b }: Pair): PairDecision {
    const { linkage } = this;
    if ((a | b) < 0 || (linkage.deduplicate && a === b)) return decision;
    const pair = linkage.deduplicate && b < a ? { a: b, b: a } : { a, b };
    const keys = { keyA: linkage.a.keys[pair.a], keyB: linkage.b.keys[pair.b] };
    return { ...decision, ...keys, digest: this.digestOf(pair), records: this.marks.of(pair) };
  }
}

/** The decisions, with those whose records have moved in the project's data moved after them. */
export async function relocated(
  project: Project,
  decisions: readonly PairDecision[],
): Promise<PairDecision[]> {
  if (decisions.length === 0 || !project.has("dataset")) return [...decisions];
  const placer = new DecisionPlacer(project, await linkageOf(project));
  const inPlace = new Set(decisions.filter((decision) => placer.pairOf(decision)));
  const moved = decisions
    .filter((decision) => !inPlace.has(decision))
    .map((decision) =>
      decision.records ? placer.movedTo(decision, placer.marks.find(decision.records)) : decision,
    );
  return mergeDecisions(moved, [...inPlace]);
}

/** Decisions of formats 1 and 2 have no marks. They get them from the data as last saved, if those are at hand. */
async function migrated(project: Project, decisions: PairDecision[]): Promise<PairDecision[]> {
  if (decisions.every(({ records }) => records)) return decisions;
  return withSideProject(project, new ProjectFolder(project.folder.path), async (saved) => {
    if (!saved.at("dataset")?.outcome) return decisions;
    const placer = new DecisionPlacer(saved, await wholeLinkageOf(saved));
    return decisions.map((decision) => (decision.records ? decision : placer.marked(decision)));
  }).catch((error: unknown) => {
    if (error instanceof InputError) return decisions;
    throw error;
  });
}

/** After the project has read its data anew. */
export async function followRecords(project: Project): Promise<void> {
  if (!(DECISIONS in project.data.tables) || (await sortDecisions(project)).setAside.length === 0) return;
  const decisions = await loadDecisions(project);
  const followed = await relocated(project, await migrated(project, decisions));
  if (digestOf(followed) !== digestOf(decisions)) await saveDecisions(project, followed);
}
