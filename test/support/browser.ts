import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .map((folder) => join(folder, "chromium"))
  .find(existsSync);

/** Without Chromium the browser tests are skipped, except under .ci/run, where they then fail. */
export const noBrowser = !executablePath && process.env.RELAIS_TEST_BROWSER !== "required";

/** Gives a suite its way to open pages. A page fails its test by any complaint or any request to elsewhere. */
export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    if (!executablePath) throw new Error("Chromium is required, and is not on the PATH.");
    browser = await chromium.launch({ executablePath });
  });
  afterAll(() => browser?.close());
  return async (url: string, expected = /^$/) => {
    const page = await browser.newPage({ viewport: { width: 1100, height: 900 } });
    page.setDefaultTimeout(60_000);
    const home = url.startsWith("file:") ? url : `${new URL(url).origin}/`;
    const faults: string[] = [];
    page.on("console", (message) => faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => {
      if (!request.url().startsWith(home) || request.headers().referer) faults.push(request.url());
    });
    onTestFinished(async () => {
      const seen = faults.filter((fault) => !expected.test(fault));
      await page.close();
      expect(seen).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

/** Opens a view of the viewer, and gives it once it is drawn. */
export async function tab(page: Page, title: string) {
  const link = page.getByRole("link", { name: title, exact: true });
  await link.click();
  const view = page.locator(`main:not([aria-busy]) article${await link.getAttribute("href")}`);
  await view.waitFor();
  return view;
}

export const eventually = <T>(read: () => Promise<T>) => expect.poll(read, { timeout: 60_000 });
