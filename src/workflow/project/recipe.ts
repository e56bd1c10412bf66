import { choose } from "../../engine/choose.ts";
import type { ProjectData } from "../../store/format.ts";
import { dependents, rankOf, type Stage } from "./stages.ts";

/**
 * What a recipe knows of a step. Parameters and outcome go into project.json, so an outcome holds no value of
 * a record.
 */
export interface StepInfo<Params = unknown, Outcome = unknown> {
  /** As project.json writes it. */
  name: string;
  title: string;
  stage: Stage;
  /** True when it joins the earlier steps of its stage, rather than replacing them. */
  adds?: boolean;
  /** An earlier stage that it does without, and so clears. */
  replaces?: Stage;
  /** Lines for the process summary. */
  describe(params: Params, outcome: Outcome): string[];
}

/** A step that was done. */
export interface Done<Params = unknown, Outcome = unknown, Kind = StepInfo<Params, Outcome>> {
  step: Kind;
  params: Params;
  outcome: Outcome;
}

export interface StepSummary {
  title: string;
  lines: string[];
}

export const summaryOf = ({ step, params, outcome }: Done): StepSummary => ({
  title: step.title,
  lines: step.describe(params, outcome),
});

/** The content of project.json, read through the steps' definitions. It touches no file. */
export class Recipe<Step extends StepInfo = StepInfo> {
  constructor(
    public data: ProjectData,
    readonly registry: readonly Step[],
  ) {}

  get deduplicate(): boolean {
    return !this.data.tables.dsb;
  }

  get variables(): string[] {
    return this.data.variables.map(({ name }) => name);
  }

  stepNamed(name: string): Step {
    return choose("step", name, this.registry);
  }

  done(): Done<unknown, unknown, Step>[] {
    return this.data.steps.map(({ step, params, outcome }) => ({
      step: this.stepNamed(step),
      params,
      outcome,
    }));
  }

  /** The last step of a stage. */
  at(stage: Stage): Done<unknown, unknown, Step> | undefined {
    return this.done().findLast(({ step }) => step.stage === stage);
  }

  has(stage: Stage): boolean {
    return this.at(stage) !== undefined;
  }

  /** The last time that a step was done. */
  find<Params, Outcome>(step: StepInfo<Params, Outcome>): Done<Params, Outcome> | undefined {
    return this.done().findLast((done) => done.step.name === step.name) as Done<Params, Outcome> | undefined;
  }

  summary(): StepSummary[] {
    return this.done().map(summaryOf);
  }

  /** The stages that doing this step would clear. */
  clearedBy({ stage, adds, replaces = stage }: Pick<StepInfo, "stage" | "adds" | "replaces">): Stage[] {
    return adds ? dependents(stage) : [replaces, ...dependents(replaces)];
  }

  /** Drops the steps of some stages with all that they made, and gives those steps. */
  clear(stages: readonly string[]): Done<unknown, unknown, Step>[] {
    const { data } = this;
    const dropped = this.done().filter(({ step }) => stages.includes(step.stage));
    const stays = ({ stage }: { stage: string }): boolean => !stages.includes(stage);
    data.steps = data.steps.filter(({ step }) => stays(this.stepNamed(step)));
    data.sources = data.sources.filter(stays);
    data.tables = Object.fromEntries(Object.entries(data.tables).filter(([, table]) => stays(table)));
    data.reports = Object.fromEntries(Object.entries(data.reports).filter(([, report]) => stays(report)));
    return dropped;
  }

  record({ step, params, outcome }: Done): void {
    // A step that nothing is built on, repeated with the same parameters, is recorded once, in its later place.
    const repeats = (other: ProjectData["steps"][number]): boolean =>
      dependents(step.stage).length === 0 &&
      other.step === step.name &&
      JSON.stringify(other.params) === JSON.stringify(params);
    const rank = (name: string): number => rankOf(this.stepNamed(name).stage);
    const steps = [
      ...this.data.steps.filter((other) => !repeats(other)),
      { step: step.name, params, outcome },
    ];
    this.data.steps = steps.sort((x, y) => rank(x.step) - rank(y.step));
  }
}
