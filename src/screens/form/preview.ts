import { Abandoned } from "../../engine/errors.ts";
import { explainFailure } from "../../workflow/project/failure.ts";
import { type Line, paragraph } from "../frame/text.ts";
import type { Size } from "../screen.ts";

export type Drawing = (size: Size) => Line[];

/** The pane under a form, which follows its fields. While one is being made, only the latest wish is kept. */
export class LivePreview {
  draw: Drawing = () => [];
  private shown?: string;
  private running = false;

  constructor(
    private readonly wish: () => string,
    private readonly make: () => Promise<Drawing | undefined>,
    private readonly changed: () => void,
  ) {}

  get stale(): boolean {
    return this.running;
  }

  async refresh(): Promise<void> {
    if (this.running) return;
    this.running = true;
    while (this.shown !== this.wish()) {
      this.shown = this.wish();
      try {
        this.draw = (await this.make()) ?? (() => []);
      } catch (error) {
        const text = error instanceof Abandoned ? "" : explainFailure(error);
        this.draw = ({ width }) => paragraph(text, width, "warning");
      }
      this.changed();
    }
    this.running = false;
  }
}
