import { expect, test } from "vitest";
import { pairsIn, smallProject } from "../support/review.ts";
import { KEY, launch } from "./harness.tsx";

const columnOf = (frame: string) =>
  frame
    .split("\n")
    .find((line) => line.includes("█"))!
    .indexOf("█");

test("the markers move with live figures, and Enter applies them", async () => {
  const { path } = smallProject();
  const app = await launch({ project: path });
  const start = await app.command("by a graphic");
  // Two matches of 0.99454; possible ones of 0.8351 and 0.5159.
  for (const text of [
    /Matches +2/,
    /Possible +2/,
    /false matches +0\.55%/,
    /log10/,
    /\.01 .* \.5 .* \.99/,
    /p_post/,
  ])
    expect(start).toMatch(text);
  const moved = await app.press(KEY.left.repeat(7));
  expect(moved).toMatch(/Match TM +0\.8\b[^]*Matches +3[^]*Possible +1/);
  expect(columnOf(moved)).toBeLessThan(columnOf(start));
  expect(await app.press(KEY.tab, KEY.right)).toMatch(/› Unmatch TU +0\.55[^]*Possible +0/);
  await app.press(KEY.enter);
  expect(pairsIn(path, "matchtable")).toEqual(["1-1", "2-2", "4-5"]);
  await app.close();
  expect(await (await launch({ project: path })).command("by a graphic")).toMatch(/TU +0\.55[^]*TM +0\.8\b/);
});

test("one marker pushes the other to either end, and Esc changes nothing", async () => {
  const app = await launch({ project: smallProject().path });
  await app.command("by a graphic");
  expect(await app.press(KEY.home, KEY.left)).toMatch(/Unmatch TU +0\s[^]*Match TM +0\s[^]*Matches +5/);
  expect(await app.press(KEY.up, KEY.end)).toMatch(/Unmatch TU +1\s[^]*Match TM +1\s[^]*Matches +0/);
  await app.press(KEY.escape);
  expect(app.ui.recipe.at("threshold")?.params).toEqual({ unmatch: 0.5, match: 0.95 });
});
