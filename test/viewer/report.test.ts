import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { estimate } from "../../src/workflow/model/estimate.ts";
import { foldResult } from "../../src/workflow/passes/saved-result.ts";
import { checkFormat } from "../../src/workflow/prepare/check-format.ts";
import { withProject } from "../../src/workflow/project/open.ts";
import { result } from "../../src/workflow/result/result.ts";
import { noBrowser, useBrowser } from "../support/browser.ts";
import { relais, succeed } from "../support/cli.ts";
import { linked, linkedAutomatically, training } from "./projects.ts";
import { box, expectEngineCounts, slider } from "./sliders.ts";

function report(project: string, ...flags: string[]) {
  const path = join(project, "..", "out", "report.html");
  succeed(project, "report", ".", "--out", path, ...flags);
  return { url: pathToFileURL(path).href, html: readFileSync(path, "utf8") };
}

test("the report holds no value of any record, not even one that a step was given", async () => {
  // Values such as F or 12 occur in any page by chance, so each gets a mark that nothing else has.
  const marked = (side: string) => training(side).replace(/(?<=\n[^]*)[^;\r\n]+/g, "QZX$&");
  const files = { "a.csv": marked("a"), "b.csv": marked("b") };
  const values = [
    ...new Set(
      Object.values(files)
        .join("")
        .match(/QZX[^;\r\n]+/g),
    ),
  ];
  expect(values.length).toBeGreaterThan(1000);
  const project = linked({ Method: "Blocking", BKey: "STREET", MThr: "0.9,0.9,1,1" }, files);
  const expectNoValue = (method: string, of = project) => {
    const { html } = report(of, "--truth", "IDENTIFIER");
    expect(html).toContain(method);
    expect(values.filter((value) => html.includes(value))).toEqual([]);
    expect(html).not.toMatch(/QZX/i);
  };
  expectNoValue("blocks of STREET");
  expectNoValue("Graded model", linkedAutomatically(files));

  const block = /^(QZX\w+),/m.exec(succeed(project, "table", ".", "mu_table"))![1];
  await withProject(project, "write", {}, async (own) => {
    await own.apply(checkFormat, { variable: "STREET", pattern: block });
    await own.apply(estimate, { block });
    await own.apply(result, { oneToOne: false });
    expect(JSON.stringify(own.summary()).split(block)).toHaveLength(3);
    expectNoValue("One block alone");
    await own.transact(async () => own.record(foldResult(own)));
    expectNoValue("Saved result");
  });
});

test("the same project gives the same bytes, wherever it lies", () => {
  expect(report(linked()).html).toBe(report(linked()).html);
});

test("a wrong name or truth column writes nothing", () => {
  const project = linked();
  const refusal = (message: string) => ({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(relais(project, ["report", ".", "--out", "../a.csv"])).toEqual(refusal("does not end in .html"));
  expect(readFileSync(join(project, "../a.csv"), "utf8")).toBe(training("a"));
  expect(relais(project, ["report", ".", "--out", "r.html", "--truth", "ID"])).toEqual(
    refusal("Unknown truth column"),
  );
  expect(existsSync(join(project, "r.html"))).toBe(false);
});

describe.skipIf(noBrowser)("the report in Chromium", () => {
  const open = useBrowser();

  test("draws its charts from the one file, with sliders that count what the engine links", async () => {
    const project = linked({ Method: "Blocking Union", BKey: "STREET", TU: 0.123 });
    const page = await open(report(project, "--truth", "IDENTIFIER").url);
    await page.locator("#accuracy svg").waitFor();
    expect(await page.locator("article:has(svg) h2").allTextContents()).toEqual([
      "Search space",
      "Model",
      "Thresholds",
      "Accuracy",
    ]);
    expect(await page.locator("main").innerHTML()).not.toMatch(/NaN|undefined|role="alert"/);

    expect(await expectEngineCounts(page, project)).toMatchObject({ unmatch: 0.123, match: 0.95 });
    await slider(page, "Tu").fill("0");
    await box(page, "Tm").fill("0.9987");
    await box(page, "Tm").press("Enter");
    expect(await expectEngineCounts(page, project)).toMatchObject({ unmatch: 0.5, match: 0.999 });
  });

  test("prints on a few pages, with the version, the checksums, the method and the errors", async () => {
    const project = linkedAutomatically();
    const page = await open(report(project).url);
    await page.locator("#accuracy svg").waitFor();
    const text = await page.locator("#summary").textContent();
    expect(text).toContain(`relais ${succeed(project, "--version").trim()}`);
    expect(text).toContain(createHash("sha256").update(training("a")).digest("hex"));
    expect(text).toMatch(/Precision[^]*Recall[^]*Fellegi and Sunter[^]*false matches/);
    expect(await page.locator("main").textContent()).not.toMatch(/no\. \d/);
    const pages = (await page.pdf({ format: "A4" })).toString("latin1").match(/\/Type \/Page\b/g)!;
    expect(pages.length).toBeLessThanOrEqual(4);
  });

  test("keeps a column named like the end of a script as text", async () => {
    const name = "</script><!--<b>";
    const [a, b] = ["a", "b"].map((side) => training(side).replace("STREET", name));
    const page = await open(report(linked({}, { "a.csv": a, "b.csv": b })).url);
    await page.getByText(`${name} in A`).waitFor();
    expect(await page.locator("b").count()).toBe(0);
  });
});
