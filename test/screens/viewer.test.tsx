import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { linked, viewing } from "../viewer/projects.ts";
import { type Application, KEY, launch } from "./harness.tsx";

async function addressShown(app: Application) {
  await app.see("Open this address");
  const [url, port] = /http:\/\/127\.0\.0\.1:(\d+)\/\?token=[0-9a-f]{32}/.exec(app.frame())!;
  expect(app.frame()).toContain(`ssh -L ${port}:127.0.0.1:${port} -N`);
  return url;
}

test("the menu item starts the viewer, shows its address again, and stops it", async () => {
  const app = await launch({ project: linked() });
  await app.command("web viewer");
  await app.press(KEY.enter);
  const url = await addressShown(app);
  const summary = await fetch(`${url.replace("/?", "/data?")}&ask=summary`);
  expect((await summary.json()).records).toEqual([449, 392]);
  expect(await app.press(KEY.enter)).toMatch(/Web Viewer +✓/);

  await app.command("web viewer");
  expect(await addressShown(app)).toBe(url);
  await app.press(KEY.escape);
  expect((await fetch(url)).status).toBe(200);

  await app.command("web viewer");
  await app.press("y");
  await app.see("The viewer has stopped.");
  await expect(fetch(url)).rejects.toThrow();
  expect(app.frame()).not.toMatch(/Web Viewer +✓/);
});

test("a taken port keeps the form open, and the viewer ends with the application", async () => {
  const project = linked();
  const { port } = await viewing(project);
  const app = await launch({ project });
  await app.command("web viewer");
  await app.press(String(port), KEY.enter);
  await app.see(`Port ${port} is in use`);
  await app.press(KEY.clear, KEY.enter);
  const url = await addressShown(app);
  await app.close();
  await expect(fetch(url)).rejects.toThrow();
});

test("the menu item writes the report, and refuses a name that is not a page's", async () => {
  const project = linked();
  const app = await launch({ cwd: join(project, ".."), project });
  await app.command("html report");
  expect(await app.press(KEY.clear, "a.csv", KEY.enter)).toContain(".html");
  expect(await app.press(KEY.clear, "census.html", KEY.enter)).toContain("Wrote census.html");
  expect(readFileSync(join(app.cwd, "census.html"), "utf8")).toContain('"records":[449,392]');
});
