import { formatCount } from "../../engine/words.ts";
import type { Cluster, ClusterRecord } from "../../workflow/entities/browse.ts";
import { filled, type Line, styled } from "../frame/text.ts";
import type { Binding, Screen, Size } from "../screen.ts";
import { Ui } from "../ui.ts";
import { Cursor } from "../widgets/cursor.ts";
import { recordLines, weakestText } from "./lines.ts";

/** The records of a larger cluster are left to the table entities. */
export const MOST_RECORDS = 2000;

/** One cluster, record by record. `split` splits a record off. */
export class ClusterScreen implements Screen {
  private readonly cursor = new Cursor();
  private left = 0;

  constructor(
    private readonly ui: Ui,
    private cluster: Cluster,
    private readonly columns: readonly string[],
    private readonly actions: { split(record: ClusterRecord): Promise<void>; undo: Binding },
  ) {}

  get title(): string {
    return `Entity ${this.cluster.id}`;
  }

  bindings(): Binding[] {
    const { cursor, cluster, actions } = this;
    const shift = (key: string): number =>
      (this.left = Math.max(
        0,
        Math.min(this.columns.length - 1, this.left + (key === "left" || key === "h" ? -1 : 1)),
      ));
    const split = async (): Promise<void> => {
      const record = cluster.records[cursor.index];
      await actions.split(record);
      await this.follow(cluster.records.find((other) => other !== record) ?? record);
    };
    const undo = async (key: string): Promise<void> => {
      await actions.undo.run(key);
      await this.follow(cluster.records[0]);
    };
    return [
      ...cursor.bindings(cluster.records.length, "record"),
      { keys: ["left", "right", "h", "l"], label: "←→", help: "column", run: shift },
      { keys: ["s"], label: "s", help: "split off", run: split },
      { ...actions.undo, run: undo },
    ];
  }

  view({ width, height }: Size): Line[] {
    const { cluster, cursor, columns, left } = this;
    const { heading, line, right } = recordLines(cluster, columns, left, width);
    const rows = cursor
      .window([...cluster.records.keys()], height - 2)
      .map((index) => line(index, index === cursor.index));
    const status = [
      `Record ${formatCount(cursor.index + 1)} of ${formatCount(cluster.size)}`,
      ...(cluster.weakest === null ? [] : [`weakest link ${weakestText(cluster)}`]),
      "* differs",
      `${left > 0 ? "← " : ""}columns ${left + 1}-${right + 1} of ${columns.length}${right + 1 < columns.length ? " →" : ""}`,
    ];
    return [...filled([heading, ...rows], height - 1), [styled("dim", status.join(" · "))]];
  }

  private async follow({ record }: ClusterRecord): Promise<void> {
    this.cluster = await this.ui.background.clusterAround(record, MOST_RECORDS);
    this.cursor.index = Math.min(this.cursor.index, this.cluster.records.length - 1);
  }
}
