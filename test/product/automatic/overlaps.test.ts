import { expect, test } from "vitest";
import { Random } from "../../../src/engine/random.ts";
import { table } from "../../support/cli.ts";
import { expectScores } from "../promises/support.ts";
import { csvOf, generated, link, rowsOf } from "./support.ts";

test("namesakes are not linked for their similar e-mail addresses", async () => {
  const { precision, recall, stdout, project } = link(generated("customers", 10_000));
  expect(precision).toBeGreaterThan(0.95);
  // Both records have their first address in 0.8 × 0.8 of the true pairs. The others look like namesakes.
  expect(recall).toBeGreaterThan(0.55);
  expect(stdout).toContain("email repeats given_name and surname, so their likeness counts once");
  await expectScores(project, table(project, "possiblematchtable"));
});

test("nor in a list with no duplicates", () => {
  expect(link(generated("customers", 10_000, 0)).links).toBeLessThanOrEqual(20);
});

test("firms of one name are not linked for their similar websites", () => {
  const random = new Random(5);
  const [firms] = rowsOf("firms", 6000);
  const rows = firms.map(({ entity, name, address, town }) => {
    const site = `${name.split(" ", 2).join("")}${random.below(1000)}.example`.toLowerCase();
    return { entity, name, site, address, town };
  });
  expect(link({ "a.csv": csvOf(rows) }).links).toBeLessThanOrEqual(20);
});
