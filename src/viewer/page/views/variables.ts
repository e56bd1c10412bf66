import * as Plot from "@observablehq/plot";
import { counted, formatCount } from "../../../engine/words.ts";
import type { VariableOverview } from "../../../workflow/overview/variables.ts";
import { BLUE, chart, legend, marginFor, ORANGE, rowAxis, rowIndex } from "../chart.ts";
import { card, el, notice, table } from "../dom.ts";
import { percent } from "../format.ts";
import type { View } from "../view.ts";

const colourOf = ({ file }: VariableOverview): string => (file === "A" ? BLUE : ORANGE);

function completeness(rows: VariableOverview[], names: string[]): Element {
  const place = {
    fy: ({ variable }: VariableOverview) => names.indexOf(variable),
    y: "file",
    x: "completeness",
  };
  const text = (row: VariableOverview): string => percent(row.completeness);
  return chart("Completeness of each variable", {
    height: 30 + 10 * names.length + 15 * rows.length,
    marginTop: 0,
    marginLeft: marginFor(names),
    marginRight: 60,
    x: { domain: [0, 1], tickFormat: "%", grid: true, label: null },
    y: { axis: null, padding: 0.1 },
    fy: { ...rowAxis(names), axis: "left" },
    marks: [
      Plot.barX(rows, { ...place, fill: colourOf, fillOpacity: 0.8, insetTop: 1, insetBottom: 1 }),
      Plot.text(rows, { ...place, text, textAnchor: "start", dx: 6 }),
    ],
  });
}

function frequencies(row: VariableOverview, title: string, widest: number): HTMLElement {
  const { commonest, categories } = row;
  const labels = commonest.map(({ value = "" }) => value);
  const place = { y: rowIndex, x: "share" };
  const bars = chart(`The commonest values of ${title}`, {
    width: 460,
    height: 8 + 19 * commonest.length,
    margin: 4,
    marginLeft: 140,
    marginRight: 120,
    x: { domain: [0, widest], axis: null },
    y: rowAxis(labels, 15),
    marks: [
      Plot.barX(commonest, {
        ...place,
        fill: colourOf(row),
        fillOpacity: 0.8,
        title: (_, rank) => labels[rank],
      }),
      Plot.text(commonest, {
        ...place,
        text: ({ count, share }) => `${formatCount(count)} (${percent(share)})`,
        textAnchor: "start",
        dx: 6,
      }),
    ],
  });
  return el(
    "figure",
    el("figcaption", el("strong", title), counted(categories, "distinct value")),
    commonest[0]?.count > 1 ? bars : el("p.reading", "No value occurs twice."),
  );
}

/** A report has no values to label bars with. */
const overview = (rows: VariableOverview[], titleOf: (row: VariableOverview) => string): HTMLElement =>
  table(
    ["Variable", "Complete", "Distinct values", "Share of the commonest"],
    rows.map((row) => [
      titleOf(row),
      percent(row.completeness),
      formatCount(row.categories),
      percent(row.commonest[0]?.share ?? 0),
    ]),
  );

export const variablesView: View = {
  id: "data",
  title: "Data",
  async draw({ source, summary: { deduplicate } }) {
    const rows = await source.ask("variables");
    if (rows.length === 0) return [notice("The files have no variable in common yet.")];
    const titleOf = (row: VariableOverview): string =>
      deduplicate ? row.variable : `${row.variable} in ${row.file}`;
    if (!source.live)
      return [
        card(
          "Variables",
          "How often each has a value, and how varied its values are.",
          overview(rows, titleOf),
        ),
      ];
    const names = [...new Set(rows.map(({ variable }) => variable))];
    const panels = rows.map((row) => {
      const shares = rows
        .filter(({ variable }) => variable === row.variable)
        .map(({ commonest }) => commonest[0]?.share ?? 0);
      return frequencies(row, titleOf(row), Math.max(...shares));
    });
    return [
      card(
        "Completeness",
        "The share of records that have a value. A variable with many gaps is weak evidence, and a poor blocking key.",
        !deduplicate && legend({ "File A": BLUE, "File B": ORANGE }),
        completeness(rows, names),
      ),
      card(
        "Frequencies",
        "The commonest values of each variable. Agreement on a common value says " +
          "little, and one value far ahead of the rest is often a stand-in for a missing one.",
        el("div.panels", ...panels),
      ),
    ];
  },
};
