import type { Summary } from "../../workflow/overview/summary.ts";
import type { Child } from "./dom.ts";
import type { Source } from "./source.ts";

export interface Context {
  source: Source;
  summary: Summary;
  chooseTruth(column: string): void;
}

/** A tab of the viewer, and a section of the report. */
export interface View {
  id: string;
  title: string;
  draw(context: Context): Promise<Child[]>;
}
