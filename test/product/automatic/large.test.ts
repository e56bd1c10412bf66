import { expect, test } from "vitest";
import { generated, link } from "./support.ts";

test("payments are found in files so large that none of their 3-grams is rare", () => {
  const { f1, stdout } = link(generated("payments", 250_000));
  expect(f1).toBeGreaterThan(0.98);
  expect(stdout).not.toContain("Doubtful fit");
});

test("twins are not taken for duplicates in a large file with so few of them that a sample holds a handful", () => {
  const { precision, recall } = link(generated("duplicates", 250_000, 0.001));
  expect(precision).toBeGreaterThan(0.93);
  expect(recall).toBeGreaterThan(0.8);
});

test("namesakes of one nationality are not taken for matches in large files of names with few in common", () => {
  const { precision, recall, truePairs, estimates } = link(
    generated("households", 250_000, 0.01),
    "--ignore",
    "nationality,street,postcode",
  );
  expect(precision).toBeGreaterThan(0.85);
  expect(recall).toBeGreaterThan(0.8);
  expect(Math.abs(estimates.truePairs / truePairs - 1)).toBeLessThan(0.25);
});
