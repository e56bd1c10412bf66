import { counted } from "../../../engine/words.ts";
import type { PairOverview, PairPage, PairQuery } from "../../../workflow/overview/pairs.ts";
import { card, choice, el, notice, table } from "../dom.ts";
import { probability } from "../format.ts";
import { pagedList, valueCell } from "../paged-list.ts";
import type { View } from "../view.ts";
import { waterfall } from "../waterfall.ts";

/** Kept outside the view, so that the filter and the page survive the redraw when a step finishes. */
const query: PairQuery = { show: "all", order: "weakest", search: "", page: 0 };

const VERDICTS = { match: "Match", possible: "Possible", "non-match": "Not linked" };

function evidence({ waterfall: bars, terms }: PairOverview): HTMLElement {
  if (bars.length === 0) {
    const outcomes = terms.map(({ variable, level }) => [variable, level]);
    return terms.length > 0
      ? table(["Variable", "Comparison"], outcomes, 2)
      : notice("This pair has no scores.");
  }
  const reading =
    "From the odds before comparing, each variable moves the pair toward a match (right) or away from it (left).";
  const competition =
    " Competition is the effect of the two records' other candidates, or of their having none.";
  return el("div", el("p.reading", reading, !bars[bars.length - 1].level && competition), waterfall(bars));
}

/** Two rows, one above the other, and a third with the evidence on request. */
function pairRows(pair: PairOverview, { variables, byRules }: PairPage, deduplicate: boolean): HTMLElement {
  const { records, band, p, r, isTrue } = pair;
  const cells = (side: "a" | "b"): HTMLElement[] => [
    el("td.key", `${deduplicate ? "" : side.toUpperCase()} ${records[side].key}`),
    ...records[side].values.map((value, i) => valueCell(value, records.a.values[i] !== records.b.values[i])),
  ];
  const toggle = Object.assign(el("button", "Why?"), { ariaExpanded: "false" });
  const verdict = el(
    "td",
    el(`span.tag.${band}`, VERDICTS[band]),
    isTrue !== undefined && el(isTrue ? "span.tag" : "span.tag.false", isTrue ? "true pair" : "false pair"),
  );
  const score = el("td.number", p === null ? "–" : byRules ? String(r) : probability(p));
  const lead = [el("td", toggle), verdict, score].map((cell) => Object.assign(cell, { rowSpan: 2 }));
  const body = el("tbody.pair", el("tr", ...lead, ...cells("a")), el("tr", ...cells("b")));
  toggle.onclick = () => {
    const open = body.rows.length > 2;
    toggle.ariaExpanded = String(!open);
    if (open) return body.deleteRow(2);
    body.append(
      el("tr.evidence", Object.assign(el("td", evidence(pair)), { colSpan: variables.length + 4 })),
    );
  };
  return body;
}

function listing(page: PairPage, deduplicate: boolean): HTMLElement {
  const { pairs, variables, byRules } = page;
  if (pairs.length === 0) return notice("There is no such pair in the result.");
  const score = el("th.number", byRules ? "Weight" : "p_post");
  const head = el(
    "tr",
    el("th"),
    el("th", "Verdict"),
    score,
    ...["Key", ...variables].map((name) => el("th", name)),
  );
  return el("table.pairs", el("thead", head), ...pairs.map((pair) => pairRows(pair, page, deduplicate)));
}

export const pairsView: View = {
  id: "pairs",
  title: "Pairs",
  async draw({ source, summary: { result, truth, deduplicate } }) {
    if (!result) return [notice("The pairs appear here once the project has a linkage result.")];
    const { load, change, search, body } = pagedList(query, async () => {
      const found = await source.ask("pairs", { ...query, truth });
      return found
        ? { ...found, content: listing(found, deduplicate), total: counted(found.total, "pair") }
        : undefined;
    });
    const kinds: [PairQuery["show"], string][] = [
      ["all", "All"],
      ["match", "Matches"],
      ["possible", "Possible matches"],
    ];
    if (truth !== undefined) kinds.push(["false", "False matches"], ["missed", "Missed pairs"]);
    const orders: [PairQuery["order"], string][] = [
      ["weakest", "Weakest first"],
      ["strongest", "Strongest first"],
    ];
    await load();
    return [
      card(
        "Matches and possible matches",
        "Each pair is two lines, with the values that differ marked. Wrong links are likeliest among the weakest." +
          (truth === undefined
            ? ""
            : " A missed pair with a high p_post lies outside the search space, or between two clusters."),
        el(
          "div.controls",
          search,
          choice("Show", kinds, query.show, (show) => change({ show })),
          choice("Order", orders, query.order, (order) => change({ order })),
        ),
        ...body,
      ),
    ];
  },
};
