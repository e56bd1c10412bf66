import { expect, test } from "vitest";
import { batch, EXAMPLE, TRAINING } from "./job.ts";

const FILES = { "a.txt": "k;v\nx;1\nx;2\ny;3\nq;4\n", "b.txt": "k;v\nx;1\ny;3\nz;4\n" };
const EQUAL = { Model: "Equality Match", MVar: "k" };

test("a result in which a record has several matches says so", () => {
  expect(batch(FILES, EQUAL).stdout).toContain("Not 1:1. Records with a match: 3 in A, 2 in B");
  expect(batch(FILES, { ...EQUAL, "1to1": "Greedy" }).stdout).not.toContain("Not 1:1");
});

test("Equality Match names a search space that limits it", () => {
  expect(batch(FILES, { ...EQUAL, Method: "Blocking", BKey: "v" }).stderr).toMatch(
    /only the pairs.*blocks of v/,
  );
  expect(batch(FILES, EQUAL).stderr).not.toContain("only the pairs");
});

test("a threshold that Equality does not use is named, and each stage is named once", () => {
  const { stderr } = batch(TRAINING, { ...EXAMPLE, MMet: "Jaro,,Equality" });
  expect(stderr.match(/\w+ is compared by Equality/g)).toEqual(["NAME is compared by Equality"]);
  expect(stderr.match(/Saving tables\.\.\./g)).toHaveLength(1);
});

test("a second pass into the folder of the first says that it replaces the matches", () => {
  const { folder } = batch(FILES, { ...EQUAL, Residuals: "Y" });
  const inputs = { dsaFile: "out/ResidualDSA.txt", dsbFile: "out/ResidualDSB.txt" };
  expect(batch(folder, { ...EQUAL, ...inputs, MVar: "v" }).stderr).toContain("replaced, not added to");
});

test("the overlapping blocks of several passes are not counted", () => {
  const { stderr } = batch(FILES, { ...EQUAL, Method: "Multi-pass Blocking", BKey: "k; v" });
  expect(stderr).toContain("Search space: 4 pairs.");
});

test("an estimate of more matches than records is pointed out", () => {
  const household = { MVar: "SURNAME,NUMCODE,STREET", MMet: "Jaro,Equality,Jaro", MThr: "0.8,1,0.8" };
  expect(batch(TRAINING, { ...EXAMPLE, ...household }).stderr).toContain("more than the 392 records of B");
  expect(batch(TRAINING, EXAMPLE).stderr).not.toContain("more than the");
});
