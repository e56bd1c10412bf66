import type { Page } from "playwright-core";
import { withProject } from "../../src/workflow/project/open.ts";
import { thresholds } from "../../src/workflow/result/thresholds.ts";
import { eventually } from "../support/browser.ts";
import { table } from "../support/cli.ts";

export const box = (page: Page, name: "Tu" | "Tm") => page.getByRole("textbox", { name });
export const slider = (page: Page, name: "Tu" | "Tm") => page.getByRole("slider", { name });

/** Gives `twin` the thresholds that the page shows, and expects the page to count what its tables then hold. */
export async function expectEngineCounts(page: Page, twin: string) {
  const [unmatch, match] = [
    Number(await box(page, "Tu").inputValue()),
    Number(await box(page, "Tm").inputValue()),
  ];
  await withProject(twin, "write", {}, (project) => project.apply(thresholds, { unmatch, match }));
  const counts = ["matchtable", "possiblematchtable"].flatMap((name) => {
    const rows = table(twin, name);
    return [rows.length, Math.round(rows.reduce((sum, row) => sum + Number(row.p_post), 0))];
  });
  const shown = page.locator(".outcome:not([aria-busy]) dt + dd");
  await eventually(() => shown.allTextContents()).toEqual(counts.map((count) => count.toLocaleString("en")));
  return { unmatch, match, counts };
}
