import type { ZodType } from "zod";
import { dirname, basename, isAbsolute, relative, resolve, sep } from "node:path";
import { existsSync, realpathSync } from "node:fs";
import { InputError } from "../../engine/errors.ts";
import type { DecisionModel } from "../../engine/model/decision-model.ts";
import { syncAhead } from "../../io/write/replacing.ts";
import type { ProjectFolder } from "../../store/folder.ts";
import { describeIssue } from "../../store/format.ts";
import { type Progress, ThreadPool } from "../threads/thread-pool.ts";
import { type Done, Recipe, type StepInfo, summaryOf } from "./recipe.ts";
import type { Stage } from "./stages.ts";

/** One action on a project, defined once for the menus, the parameter file and `relais run`. */
export interface Step<Params = unknown, Outcome = unknown> extends StepInfo<Params, Outcome> {
  schema: ZodType<Params>;
  /** What must be done first, if anything: "a data set". */
  needs(recipe: Recipe): string | undefined;
  /** Checks the parameters, and gives them as they are recorded: names as the files spell them, paths relative. */
  normalise?(project: Project, params: Params): Params | Promise<Params>;
  run(project: Project, params: Params): Promise<Outcome>;
  /** What follows from the step once it is recorded. */
  after?(project: Project): Promise<void>;
  /** For steps of the model stage: the model, from what `run` saved. */
  model?(project: Project, params: Params, outcome: Outcome): Promise<DecisionModel>;
}

export function parseParams<Params>(step: Step<Params>, params: unknown): Params {
  const parsed = step.schema.safeParse(params);
  if (parsed.success) return parsed.data;
  throw new InputError(`${step.title} has a wrong parameter. ${describeIssue(parsed.error)}`);
}

type DoneStep = Done<unknown, unknown, Step>;

/** The callbacks through which steps reach the command line or the menus. */
interface Observer {
  progress?(progress: Progress): void;
  notice?(text: string): void;
  /** Asks the user for a password. */
  secret?(prompt: string): Promise<string>;
}

export interface ProjectOptions extends Observer {
  threads?: number;
}

const EARLIER_GITIGNORE =
  "This project keeps its earlier .gitignore, which lets git take every record unless you have changed it. To keep records out, use " +
  "relais run --no-version-records, or Project › Records in git.";

interface Change {
  stage?: Stage;
  /** Actions to run once the change is committed. */
  endings: (() => void)[];
  /** Files on their way to the disk, which must arrive before it is. */
  syncs: Promise<void>[];
}

/** An open project: its recipe, its folder, and what has been loaded or computed so far. */
export class Project extends Recipe<Step> {
  readonly pool: ThreadPool;
  private memory = new Map<string, { stage: Stage; value: Promise<unknown> }>();
  private change?: Change;

  constructor(
    readonly folder: ProjectFolder,
    registry: readonly Step[],
    readonly options: ProjectOptions,
  ) {
    super(folder.read(), registry);
    this.pool = new ThreadPool((progress) => options.progress?.(progress), options.threads);
  }

  /** Does a step, dropping what was built on its stage. It lands whole or not at all. */
  apply<Params, Outcome>(step: Step<Params, Outcome>, params: Params): Promise<Done<Params, Outcome>> {
    return this.transact(async (change) => {
      const lacking = step.needs(this);
      if (lacking) throw new InputError(`${step.title} needs ${lacking} first.`);
      const parsed = parseParams(step, params);
      const recorded = step.schema.parse((await step.normalise?.(this, parsed)) ?? parsed);
      const dropped = this.clear(this.clearedBy(step)).filter((other) => other.step.stage !== step.stage);
      change.stage = step.stage;
      const done = { step, params: recorded, outcome: await step.run(this, recorded) };
      this.record(done);
      await step.after?.(this);
      for (const line of summaryOf(done).lines) this.folder.log(`${step.title}: ${line}`);
      await this.renew(step, dropped);
      return done;
    });
  }

  /** Makes several steps, or other changes to `data`, land together. The caller holds the project's lock. */
  async transact<T>(work: (change: Change) => Promise<T>): Promise<T> {
    if (this.change) return work(this.change);
    const { data, memory } = this;
    this.folder.begin();
    const change = (this.change = { endings: [], syncs: [] } as Change);
    this.data = structuredClone(data);
    this.memory = new Map(memory);
    try {
      const result = await work(change);
      await Promise.all(change.syncs);
      this.data = this.folder.commit({ ...this.data, inGit: this.data.inGit ?? "as it was" });
      if (!data.inGit && this.data.inGit === "as it was") this.notice(EARLIER_GITIGNORE);
      for (const ending of change.endings) ending();
      return result;
    } catch (error) {
      this.folder.settle();
      this.data = this.folder.read();
      this.memory = this.data.built === data.built ? memory : new Map();
      throw error;
    } finally {
      this.change = undefined;
    }
  }

  /** The stage of the running step, to which the tables and reports that it saves belong. */
  get stage(): Stage {
    if (!this.change?.stage) throw new Error("No step is running.");
    return this.change.stage;
  }

  /** The project as it was last saved, whatever the change under way has done to it. */
  lastSaved(): Recipe {
    return new Recipe(this.folder.read(), this.registry);
  }

  get changing(): boolean {
    return this.change !== undefined;
  }

  /** Lets the disk take some large files of the change while the work goes on. */
  syncAhead(paths: readonly string[]): void {
    const syncs = paths.map(syncAhead);
    this.change?.syncs.push(...syncs);
    // A failure is raised at the commit.
    void Promise.allSettled(syncs);
  }

  onceLanded(ending: () => void): void {
    if (!this.change) throw new Error("No change is under way.");
    this.change.endings.push(ending);
  }

  override clear(stages: readonly string[]): DoneStep[] {
    for (const [key, { stage }] of this.memory) if (stages.includes(stage)) this.memory.delete(key);
    return super.clear(stages);
  }

  /** Computes a value once, and keeps it until its stage is redone. */
  remember<T>(key: string, stage: Stage, make: () => Promise<T>): Promise<T> {
    const known = this.memory.get(key);
    if (known) return known.value as Promise<T>;
    const value = make();
    this.memory.set(key, { stage, value });
    value.catch(() => this.memory.delete(key));
    return value;
  }

  /** Sets what `remember` gives. */
  keep<T>(key: string, stage: Stage, value: T): T {
    this.memory.set(key, { stage, value: Promise.resolve(value) });
    return value;
  }

  /** What `remember` would give without computing, if anything. */
  recall<T>(key: string): Promise<T> | undefined {
    return this.memory.get(key)?.value as Promise<T> | undefined;
  }

  forget(key: string): void {
    this.memory.delete(key);
  }

  notice(text: string): void {
    this.options.notice?.(text);
  }

  /** Saved files stay on disk when their steps are dropped, and could be taken for the new result. */
  noteStaleFiles(dropped: readonly Done[]): void {
    if (dropped.some(({ step }) => step.stage === "export")) {
      this.notice("The files saved earlier are now out of date. Save them again.");
    }
  }

  /** A path as it is recorded: from the project folder, with forward slashes. Fronts give absolute paths. */
  relative(path: string): string {
    return isAbsolute(path)
      ? relative(this.folder.path, throughLinks(path)).split(sep).join("/") || "."
      : path;
  }

  absolute(recorded: string): string {
    return resolve(this.folder.path, recorded);
  }

  /** Notes that the running step read a file of the user's. */
  useSource(path: string, sha256: string): void {
    const { data, stage } = this;
    const others = data.sources.filter((source) => source.path !== path || source.stage !== stage);
    data.sources = [...others, { path, sha256, stage }];
  }

  /**
   * A result is cheap to make again, so it is rebuilt after a new threshold, rule or 1:1 method. Other dropped
   * steps get a notice.
   */
  private async renew(step: Step, dropped: readonly DoneStep[]): Promise<void> {
    const renews = ["assign", "threshold", "rules"].includes(step.stage);
    const result = dropped.find((done) => renews && done.step.stage === "result");
    if (result) await this.apply(result.step, step.stage === "assign" ? { oneToOne: true } : result.params);
    const titles = new Set(dropped.filter((done) => done !== result).map((done) => done.step.title));
    if (titles.size > 0)
      this.notice(`Dropped what was built on the earlier choice: ${[...titles].join(", ")}.`);
    this.noteStaleFiles(dropped);
  }
}

/** The path with its folders' symbolic links resolved, as the project's own are. */
function throughLinks(path: string): string {
  const folder = dirname(path);
  if (folder === path) return path;
  return resolve(existsSync(folder) ? realpathSync(folder) : throughLinks(folder), basename(path));
}
