import { join } from "node:path";
import type { Page } from "playwright-core";
import { describe, expect, test } from "vitest";
import { GRADED_THRESHOLDS } from "../../src/engine/graded/constants.ts";
import { readFiles } from "../../src/workflow/data/read-files.ts";
import { withProject } from "../../src/workflow/project/open.ts";
import { searchSpace } from "../../src/workflow/space/search-space.ts";
import { eventually, noBrowser, tab, useBrowser } from "../support/browser.ts";
import { succeed, table } from "../support/cli.ts";
import { bothFiles, linked, linkedAutomatically, training, viewing } from "./projects.ts";
import { box, expectEngineCounts, slider } from "./sliders.ts";

const TABS = ["Summary", "Data", "Search space", "Model", "Thresholds", "Accuracy", "Pairs", "Clusters"];

/** The titles of the cards of every view, none of which may hold an error or a broken figure. */
async function tour(page: Page) {
  const titles = [];
  for (const title of TABS) {
    const view = await tab(page, title);
    expect(await view.getByRole("alert").allTextContents()).toEqual([]);
    expect(await view.innerHTML()).not.toMatch(/NaN|undefined|Infinity|null/);
    titles.push(...(await view.locator("h3:has(+ .reading)").allTextContents()));
  }
  return titles;
}

const EVERY_CARD = [
  ...[
    "Method",
    "Software and inputs",
    "Completeness",
    "Frequencies",
    "Candidate pairs",
    "What each pass adds",
  ],
  ...["Largest blocks", "Weights", "m and u", "Weight distribution", "Choosing the thresholds"],
  ...["Precision and recall by threshold", "Matches and possible matches", "Records by entity"],
];

describe.skipIf(noBrowser)("the viewer in Chromium", () => {
  const open = useBrowser();
  const show = async (project: string, truth?: string) => open((await viewing(project, { truth })).url);

  test.each([
    ["one model", { Method: "Blocking Union" }],
    ["a model for each block", { Method: "Blocking" }],
    ["nested blocking", { Method: "Nested Blocking", SKey: "SURNAME", WSize: 30 }],
    ["a deduplication", { Method: "Blocking Union", dedup: "Y", "1to1": "" }],
  ])("draws every view of %s", async (_, keys) => {
    const project = linked({ BKey: "STREET", ...keys }, "dedup" in keys ? { "a.csv": bothFiles() } : {});
    expect(await tour(await show(project, "IDENTIFIER"))).toEqual(EVERY_CARD);
  });

  test.each([
    ["linkage", undefined],
    ["deduplication", { "a.csv": bothFiles() }],
  ])("draws every view of an automatic %s, with the project's own truth column", async (_, files) => {
    const page = await show(linkedAutomatically(files));
    expect(await tour(page)).toEqual(
      expect.arrayContaining(EVERY_CARD.filter((title) => !/pass adds|blocks/.test(title))),
    );
    expect(await (await tab(page, "Model")).textContent()).toContain("alike, 1 in 300");
  });

  test("warns of a doubtful fit above every view, and beside the model's own precision", async () => {
    const precision = async (page: Page) =>
      (await tab(page, "Summary")).locator("dt:text-is('Precision') ~ .note").textContent();
    expect(await precision(await show(linkedAutomatically()))).toMatch(/^by the model alone/);

    const firstRows = (side: string) => training(side).split("\n").slice(0, 41).join("\n");
    const page = await show(linkedAutomatically({ "a.csv": firstRows("a"), "b.csv": firstRows("b") }));
    for (const title of TABS) {
      await tab(page, title);
      expect(await page.locator(".doubt").first().textContent()).toMatch(/^Doubtful fit/);
    }
    expect(await precision(page)).toMatch(/^by a doubtful fit, so it may be far off/);
  });

  test("shows rules without weights or thresholds, and says when they link nothing", async () => {
    const page = await show(linked({ Rule: "Equality[SURNAME] And Jaro[NAME]>=0.8" }), "IDENTIFIER");
    expect(await tour(page)).toEqual([...EVERY_CARD.slice(0, 5), "Pairs by rule", ...EVERY_CARD.slice(-2)]);
    await tab(page, "Pairs");
    await page.getByText("Why?").first().click();
    expect(await page.locator(".evidence").textContent()).toContain("agrees on Equality[SURNAME]");

    const empty = await show(linked({ Rule: "Equality[DS]" }), "IDENTIFIER");
    await tour(empty);
    await tab(empty, "Pairs");
    expect(await empty.locator(".list").textContent()).toBe("There is no such pair in the result.");
  });

  test.each([
    ["after 1:1", () => linked(), { unmatch: 0.9, match: 0.95 }, 0.998],
    ["without 1:1", () => linked({ "1to1": "" }), { unmatch: 0.9, match: 0.95 }, 0.998],
    ["automatically", () => linkedAutomatically(), GRADED_THRESHOLDS, expect.any(Number)],
  ])("counts under the sliders what the engine links %s", async (_, make, thresholds, raised) => {
    const [project, twin] = [make(), make()];
    const page = await show(project);
    await tab(page, "Thresholds");
    const own = await expectEngineCounts(page, twin);
    expect(own).toMatchObject(thresholds);

    for (let i = 0; i < 4; i++) await slider(page, "Tm").press("ArrowRight");
    await slider(page, "Tu").fill("-1");
    const moved = await expectEngineCounts(page, twin);
    expect(moved).toMatchObject({ unmatch: 0.1, match: raised });
    expect(moved.counts).not.toEqual(own.counts);

    await box(page, "Tu").fill("0.9");
    await box(page, "Tm").fill("0,537");
    await box(page, "Tm").press("Enter");
    expect(await expectEngineCounts(page, twin)).toMatchObject({ unmatch: 0.537, match: 0.537 });
    await page.getByText("Back to the project's thresholds").click();
    expect(await expectEngineCounts(page, twin)).toEqual(own);
  });

  test("pages, searches and explains the pairs, and takes a truth column", async () => {
    const project = linked();
    const matches = table(project, "matchtable");
    const page = await show(project);
    await tab(page, "Accuracy");
    await page.getByLabel("Truth column").selectOption("IDENTIFIER");
    const correct = matches.filter((row) => row.dsa_IDENTIFIER === row.dsb_IDENTIFIER).length;
    await page.getByText(`${correct} of ${matches.length} links are true`).waitFor();

    await tab(page, "Pairs");
    const position = () => page.getByRole("status").textContent();
    await page.getByLabel("Show").selectOption("Matches");
    await page.getByText("Next", { exact: true }).click();
    await eventually(position).toBe(`${matches.length} pairs · page 2 of ${Math.ceil(matches.length / 20)}`);
    await page.getByLabel("Show").selectOption("False matches");
    await eventually(position).toMatch(new RegExp(`^${matches.length - correct} pairs`));
    await page.getByLabel("Show").selectOption("Missed pairs");
    const { truePairs } = JSON.parse(succeed(project, "evaluate", ".", "--truth", "IDENTIFIER", "--json"));
    await eventually(position).toMatch(new RegExp(`^${truePairs - correct} pairs`));
    await page.getByLabel("Show").selectOption("All");
    await page.getByLabel("Search").pressSequentially(matches[0].dsa_IDENTIFIER.toLowerCase());
    await eventually(position).toBe("1 pair · page 1 of 1");
    await page.locator(".list:not([aria-busy])").getByText("Why?").click();
    expect(await page.locator(".evidence svg").textContent()).toMatch(/Before comparing.*SURNAME: .*Total/);
  });

  test("counts the entities, and lists their records with the differences marked", async () => {
    const project = linkedAutomatically({ "a.csv": bothFiles() });
    const merged = table(project, "merged");
    const page = await show(project);
    expect(await (await tab(page, "Summary")).textContent()).toContain(`Entities${merged.length}single`);
    await tab(page, "Clusters");
    const position = () => page.getByRole("status").textContent();
    const several = merged.filter(({ records }) => Number(records) > 1);
    await eventually(position).toMatch(new RegExp(`^${several.length} clusters`));
    const largest = Math.max(...several.map(({ records }) => Number(records)));
    expect(await page.locator(".cluster").first().textContent()).toContain(`${largest} records`);
    await page.getByLabel("Search").fill("zhectsr");
    await eventually(position).toBe("1 cluster · page 1 of 1");
    expect(await page.locator(".differs").allTextContents()).toEqual(
      expect.arrayContaining(["ZHECTSR", "ELMDTLE"]),
    );
  });

  test("follows a project from nothing to its result, and says when the viewer has stopped", async () => {
    const folder = join(linked(), "..");
    const project = join(folder, "new");
    await withProject(project, "replace", {}, async () => undefined);
    const viewer = await viewing(project);
    const page = await open(viewer.url, /^Failed to load resource: net::/);
    await page.getByText("This project has no data yet").waitFor();
    await withProject(project, "write", {}, async (own) => {
      await own.apply(readFiles, { a: { file: join(folder, "a.csv") }, b: { file: join(folder, "b.csv") } });
      await page.getByText("This project has no data yet").waitFor({ state: "detached" });
      expect(await tour(page)).toEqual(EVERY_CARD.slice(0, 4));
      await tab(page, "Search space");
      await own.apply(searchSpace, { method: "Blocking Union", blockKey: ["DS"] });
      await page.getByText("0 pairs", { exact: true }).waitFor();
    });
    await tab(page, "Pairs");
    succeed(folder, "batch", "job.txt", "--project", "new");
    await page.locator(".pair").first().waitFor();
    await viewer.close();
    await page.getByText("The viewer does not answer").waitFor();
  });

  test("keeps markup in names and values as text", async () => {
    const marked = (side: string) =>
      training(side)
        .replace("SURNAME", "<i>S</i>")
        .replace(/;(\w+)$/gm, (cell, value) => (value === "STREET" ? cell : `;<b>${value}</b>`));
    const keys = { Method: "Blocking Union", BKey: "STREET", MVar: "<i>S</i>,NAME,LASTCODE,NUMCODE" };
    const page = await show(linked(keys, { "a.csv": marked("a"), "b.csv": marked("b") }));
    for (const title of ["Summary", "Data", "Search space", "Model", "Pairs", "Clusters"]) {
      const view = await tab(page, title);
      expect(await view.textContent()).toMatch(/<i>S<\/i>|<b>\w+<\/b>/);
      expect(await view.locator("b, i:not(.legend i)").count()).toBe(0);
    }
  });

  test("shows nothing without the token", async () => {
    const { url } = await viewing(linked());
    const page = await open(url.split("?")[0], /403|Content Security Policy/);
    expect(await page.locator("body").textContent()).toMatch(/^The token is missing or wrong[^<]*$/);
  });
});
