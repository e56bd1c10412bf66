import { expect, test } from "vitest";
import { generated, link } from "./support.ts";

test("payments are found in files so large that none of their 3-grams is rare", () => {
  const { f1, stdout } = link(generated("payments", 250_000));
  expect(f1).toBeGreaterThan(0.98);
  expect(stdout).not.toContain("Doubtful fit");
});
