import { counted, formatCount } from "../../../engine/words.ts";
import type { Cluster, ClusterPage, ClusterQuery } from "../../../workflow/entities/browse.ts";
import { card, type Child, choice, el, notice } from "../dom.ts";
import { probability } from "../format.ts";
import { pagedList, valueCell } from "../paged-list.ts";
import type { View } from "../view.ts";

/** Kept outside the view, so that it survives the redraw when a step finishes. */
const query: ClusterQuery & { page: number } = { order: "size", search: "", page: 0 };

/** The records of a larger cluster are shown on request. */
const SHOWN_AT_FIRST = 8;

function clusterRows({ id, size, weakest, records }: Cluster, columns: number): HTMLElement {
  const about = [
    counted(size, "record"),
    ...(weakest === null ? [] : [`weakest link ${probability(weakest)}`]),
  ];
  const across = (...children: Child[]): HTMLElement =>
    el("tr", Object.assign(el("td", ...children), { colSpan: columns + 1 }));
  const rows = records.map(({ label, values, differs }) =>
    el("tr", el("td.key", label), ...values.map((value, i) => valueCell(value, differs[i]))),
  );
  const body = el(
    "tbody.pair.cluster",
    across(el("strong", `Entity ${id}`), el("span.key", about.join(" · "))),
    ...rows.slice(0, SHOWN_AT_FIRST),
  );
  if (size <= SHOWN_AT_FIRST) return body;
  const button = el(
    "button",
    records.length < size ? `Show the first ${formatCount(records.length)}` : `Show all ${size}`,
  );
  const more = across(button);
  button.onclick = () => more.replaceWith(...rows.slice(SHOWN_AT_FIRST));
  body.append(more);
  return body;
}

function listing({ columns, clusters }: ClusterPage): HTMLElement {
  if (clusters.length === 0) return notice("There is no such cluster in the result.");
  const head = el("tr", ...["Key", ...columns].map((name) => el("th", name)));
  return el(
    "table.pairs",
    el("thead", head),
    ...clusters.map((cluster) => clusterRows(cluster, columns.length)),
  );
}

export const clustersView: View = {
  id: "clusters",
  title: "Clusters",
  async draw({ source, summary: { result } }) {
    if (!result) return [notice("The clusters appear here once the project has a linkage result.")];
    const { load, change, search, body } = pagedList(query, async () => {
      const found = await source.ask("clusters", query);
      return found
        ? { ...found, content: listing(found), total: counted(found.total, "cluster") }
        : undefined;
    });
    const orders: [ClusterQuery["order"], string][] = [
      ["size", "Largest first"],
      ["weakest", "Weakest link first"],
    ];
    await load();
    return [
      card(
        "Records by entity",
        "Values other than the cluster's usual one are marked. The weakest link is the least likely pair that the cluster needs " +
          "to hold together. A search finds single records too. To split or join clusters, use the menus.",
        el(
          "div.controls",
          search,
          choice("Order", orders, query.order, (order) => change({ order })),
        ),
        ...body,
      ),
    ];
  },
};
