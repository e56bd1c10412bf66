import { InputError } from "../../engine/errors.ts";
import { formatCount, quoted } from "../../engine/words.ts";
import type { Cluster, ClusterPage, ClusterQuery, ClusterRecord } from "../../workflow/entities/browse.ts";
import type { Deciding } from "../../workflow/review/decision-store.ts";
import { filled, type Line, rule, styled } from "../frame/text.ts";
import type { Binding, Screen, Size } from "../screen.ts";
import { Prompt } from "../table/prompt.ts";
import { Ui } from "../ui.ts";
import { Cursor } from "../widgets/cursor.ts";
import { ClusterScreen, MOST_RECORDS } from "./cluster-screen.ts";
import { listLine, recordLines, weakestText } from "./lines.ts";

/** The clusters that are fetched at once, and the records of each that the lower pane has. */
const PAGE = 100;
const PREVIEWED = 40;

const ORDER_NAMES = { size: "largest first", weakest: "weakest link first" };

export async function browseClusters(ui: Ui): Promise<void> {
  const query: ClusterQuery = { order: ui.recipe.deduplicate ? "size" : "weakest", search: "" };
  const page = await ui.remote.clusterPage(query, 0, PAGE, PREVIEWED);
  await ui.show(() => new ClusterList(ui, query, page));
}

/** The clusters above, and the records of the one at the cursor below. */
class ClusterList implements Screen {
  readonly title = "Clusters";
  private readonly cursor = new Cursor();
  private prompt?: Prompt;
  /** The cluster that the next join is with. */
  private marked?: Cluster;
  private readonly undoing: Deciding[][] = [];

  constructor(
    private readonly ui: Ui,
    private query: ClusterQuery,
    private page: ClusterPage,
  ) {}

  typing(): boolean {
    return this.prompt !== undefined;
  }

  type(character: string): boolean {
    return this.prompt?.editor.type(character) ?? false;
  }

  bindings(): Binding[] {
    if (this.prompt) return this.prompt.bindings();
    const { query, current } = this;
    const moves = this.cursor.bindings(this.page.total).map((binding) => ({
      ...binding,
      run: (key: string) => (binding.run(key), this.current ? undefined : this.fetch()),
    }));
    const order = query.order === "size" ? "weakest" : "size";
    return [
      ...moves.map((binding) => ({ ...binding, minor: true })),
      { keys: ["enter"], label: "Enter", help: "open", run: () => current && this.open(current) },
      { keys: ["o"], label: "o", help: "order", run: () => this.ask({ ...query, order }) },
      { keys: ["/"], label: "/", help: "search", run: () => this.search() },
      {
        keys: [" "],
        label: "Space",
        help: "mark",
        run: () => (this.marked = this.isMarked(current) ? undefined : current),
      },
      { keys: ["m"], label: "m", help: "join", run: () => current && this.join(current) },
      { ...this.undo, minor: this.undoing.length === 0 },
    ];
  }

  view({ width, height }: Size): Line[] {
    const { page, cursor, query, current, marked } = this;
    const tall = Math.max(1, (height - 4) >> 1);
    const list = cursor.window(page.clusters, tall, cursor.index - page.from).map((cluster): Line => {
      const values = cluster.usual.filter(Boolean).join(" · ");
      const text = listLine(String(cluster.id), formatCount(cluster.size), weakestText(cluster), values);
      const marks = (cluster === current ? "›" : " ") + (this.isMarked(cluster) ? "+" : " ");
      return [styled(cluster === current ? "inverse" : undefined, marks + text)];
    });
    const none = query.search
      ? "No record has all of these words."
      : "No two records are linked. Press / to find single ones.";
    const status = [
      page.total > 0
        ? `${formatCount(cursor.index + 1)} of ${formatCount(page.total)}, ${ORDER_NAMES[query.order]}`
        : none,
      ...(query.search && page.total > 0 ? [`with ${quoted(query.search)}`] : []),
      ...(marked ? [`m joins with ${marked.id}`] : []),
    ];
    const lines = [
      [styled("bold", `  ${listLine("Entity", "Records", "Weakest", "Usual values")}`)],
      ...filled(list, tall),
      ...(current ? this.preview(current, { width, height: height - tall - 2 }) : []),
    ];
    return [...filled(lines, height - 1), this.prompt?.view(width) ?? [styled("dim", status.join(" · "))]];
  }

  private preview(cluster: Cluster, { width, height }: Size): Line[] {
    const { heading, line } = recordLines(cluster, this.page.columns, 0, width);
    const shown = cluster.records.slice(0, Math.max(0, height - 2));
    const more = cluster.size > shown.length ? `Enter shows all ${formatCount(cluster.size)}` : "";
    return [
      rule(`Entity ${cluster.id}`, width, more),
      heading,
      ...shown.map((_, index) => line(index, false)),
    ];
  }

  private get current(): Cluster | undefined {
    return this.page.clusters[this.cursor.index - this.page.from];
  }

  private isMarked(cluster?: Cluster): boolean {
    return cluster !== undefined && cluster.id === this.marked?.id;
  }

  private async fetch(): Promise<void> {
    const from = Math.max(0, this.cursor.index - PAGE / 2);
    this.page = await this.ui.remote.clusterPage(this.query, from, PAGE, PREVIEWED);
    this.cursor.index = Math.max(0, Math.min(this.cursor.index, this.page.total - 1));
  }

  private ask(query: ClusterQuery): Promise<void> {
    this.query = query;
    this.cursor.index = 0;
    return this.fetch();
  }

  private search(): void {
    this.prompt = new Prompt("Search (nothing for all)", "", (search) => {
      this.prompt = undefined;
      return search === undefined ? undefined : this.ask({ ...this.query, search });
    });
  }

  private async open({ records }: Cluster): Promise<void> {
    const { ui } = this;
    const cluster = await ui.remote.clusterAround(records[0].record, MOST_RECORDS);
    const split = ({ record, label }: ClusterRecord): Promise<void> =>
      this.change(ui.remote.splitOff(record), `Record ${label} is split off. z undoes it.`);
    ui.attempt(() =>
      ui.show(() => new ClusterScreen(ui, cluster, this.page.columns, { split, undo: this.undo })),
    );
  }

  private async join({ id, records }: Cluster): Promise<void> {
    const { ui, marked } = this;
    if (!marked)
      return void (ui.flash = styled(
        "warning",
        "Mark one cluster with Space first, and press m on the other.",
      ));
    await this.change(
      ui.remote.joinClusters(marked.records[0].record, records[0].record),
      `Entities ${marked.id} and ${id} are joined. z undoes it.`,
    );
  }

  private readonly undo: Binding = {
    keys: ["z"],
    label: "z",
    help: "undo",
    run: async () => {
      const last = this.undoing.at(-1);
      if (!last) throw new InputError("There is nothing to undo since the clusters were opened.");
      await this.ui.remote.undoRegrouping(last);
      this.undoing.pop();
      await this.changed("Undone.");
    },
  };

  private async change(making: Promise<Deciding[]>, done: string): Promise<void> {
    this.undoing.push(await making);
    await this.changed(done);
  }

  private async changed(done: string): Promise<void> {
    this.marked = undefined;
    await this.fetch();
    this.ui.flash = styled("good", done);
  }
}
