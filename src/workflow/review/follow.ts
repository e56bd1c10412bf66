// Decisions follow their records when the files are sorted otherwise, lengthened or corrected.

import type { Side } from "../../engine/columns/association.ts";
import type { Dataset } from "../../engine/columns/dataset.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import { hashRecords, RecordIndex } from "../../engine/entities/identity.ts";
import { isAnotherRecord } from "../../engine/entities/succession.ts";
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

/** A record's mark is `r` and a hash of its content; and then, in a file with ids, `i` and a hash of its id. */
class RecordMarks {
  constructor(
    private readonly recipe: Recipe,
    private readonly linkage: Linkage,
  ) {}

  of(side: Side, row: number): string {
    const kinds = shapeAsRead(this.recipe, side).id ? ["r", "i"] : ["r"];
    return kinds.map((kind) => kind + this.index(side, kind).markOf(row)).join("");
  }

  /** The row with the content of a mark, and the one with its id; or -1. */
  find(side: Side, mark: string): { same: number; known: number } {
    const [content, id] = mark.slice(1).split("i");
    const hasIds = id !== undefined && shapeAsRead(this.recipe, side).id;
    return {
      same: this.index(side, "r").rowOf(content),
      known: hasIds ? this.index(side, "i").rowOf(id) : -1,
    };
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
  private readonly marks: RecordMarks;

  constructor(
    private readonly recipe: Recipe,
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

  marksOf({ a, b }: Pair): string[] {
    return [this.marks.of("a", a), this.marks.of("b", b)];
  }

  /** With the marks of its records, if they are here. */
  marked(decision: PairDecision): PairDecision {
    const pair = this.pairOf(decision);
    return pair ? { ...decision, records: this.marksOf(pair) } : decision;
  }

  /** The decision on these rows; as it was, if one of them is -1. */
  movedTo(decision: PairDecision, { a, b }: Pair): PairDecision {
    const { linkage } = this;
    if ((a | b) < 0 || (linkage.deduplicate && a === b)) return decision;
    const pair = linkage.deduplicate && b < a ? { a: b, b: a } : { a, b };
    const keys = { keyA: linkage.a.keys[pair.a], keyB: linkage.b.keys[pair.b] };
    return { ...decision, ...keys, digest: this.digestOf(pair), records: this.marksOf(pair) };
  }

  /** The decision on the records that its marks name. `earlier` has the data that it may have been made on. */
  followed(decision: PairDecision, earlier?: DecisionPlacer): PairDecision {
    const before = earlier?.pairOf(decision);
    const rowOf = (side: Side, mark: string): number => {
      const { same, known } = this.marks.find(side, mark);
      if (same >= 0 || known < 0) return same;
      return this.mayFollow(decision, side, known, earlier && before && { earlier, row: before[side] })
        ? known
        : -1;
    };
    const { records } = decision;
    return records
      ? this.movedTo(decision, { a: rowOf("a", records[0]), b: rowOf("b", records[1]) })
      : decision;
  }

  /**
   * An id may have been given to someone else. So a match follows a changed record only if that is seen to be much as it
   * was. A rejection always does, as it can make no wrong link.
   */
  mayFollow(
    { verdict }: PairDecision,
    side: Side,
    row: number,
    was?: { earlier: DecisionPlacer; row: number },
  ): boolean {
    const { id } = shapeAsRead(this.recipe, side);
    if (verdict === "non-match" || !id) return true;
    const after = asRead(this.recipe, this.linkage, side);
    return was !== undefined && !isAnotherRecord(was.earlier.linkage[side], was.row, after, row, id);
  }
}

/** The decisions, with those whose records have moved in the project's data moved after them. */
export async function relocated(
  project: Project,
  decisions: readonly PairDecision[],
  earlier?: DecisionPlacer,
): Promise<PairDecision[]> {
  if (decisions.length === 0 || !project.has("dataset")) return [...decisions];
  const placer = new DecisionPlacer(project, await linkageOf(project));
  const inPlace = new Set(decisions.filter((decision) => placer.pairOf(decision)));
  const moved = decisions
    .filter((decision) => !inPlace.has(decision))
    // Decisions of formats 1 and 2 have no marks, and get them here.
    .map((decision) => placer.followed(earlier?.marked(decision) ?? decision, earlier));
  return mergeDecisions(moved, [...inPlace]);
}

/** The data as the project was last saved, if they are at hand. */
function savedData(project: Project): Promise<DecisionPlacer | undefined> {
  return withSideProject(project, new ProjectFolder(project.folder.path), async (saved) =>
    saved.at("dataset")?.outcome ? new DecisionPlacer(saved, await wholeLinkageOf(saved)) : undefined,
  ).catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
}

/** After the project has read its data anew. */
export async function followRecords(project: Project): Promise<void> {
  if (!(DECISIONS in project.data.tables) || (await sortDecisions(project)).setAside.length === 0) return;
  const decisions = await loadDecisions(project);
  const followed = await relocated(project, decisions, await savedData(project));
  if (digestOf(followed) !== digestOf(decisions)) await saveDecisions(project, followed);
}
