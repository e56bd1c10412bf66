import { join } from "node:path";
import { expect, test } from "vitest";
import { succeed, table } from "../../support/cli.ts";
import { ROOT } from "../../support/shared.ts";
import { copyOf, expectScores } from "./support.ts";

const copy = () => copyOf(join(ROOT, "test", "fixtures", "format-7"), "emails");

test("a model with a variable that repeats the names scores its pairs as it did", async () => {
  const path = copy();
  const stored = [...table(path, "matchtable"), ...table(path, "possiblematchtable")];
  expect(stored).toHaveLength(70);
  await expectScores(path, stored);
});

test("its recipe runs", () => {
  expect(succeed(copy(), "run", ".")).toContain("email repeats given_name and surname");
});
