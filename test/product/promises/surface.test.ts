import type { Command } from "commander";
import { expect, onTestFinished, test } from "vitest";
import * as library from "../../../src/index.ts";
import { createProgram } from "../../../src/cli/program.ts";
import { startViewer } from "../../../src/viewer/server.ts";
import { KEYS } from "../../../src/workflow/batch/parameters.ts";
import { STEPS } from "../../../src/workflow/project/steps.ts";
import { smallProject } from "../../support/review.ts";

// All of this is promised for good. Add to these lists with care, and take nothing away.

const words = (text: string) => text.trim().split(/\s+/);

test("the library's exports", () => {
  expect(Object.keys(library)).toEqual(["similarity"]);
});

test("the commands, their arguments and their flags", () => {
  const usage = (command: Command) =>
    [
      ...command.registeredArguments.map(
        ({ required, variadic }) => (required ? "ARG" : "[ARG]") + (variadic ? "..." : ""),
      ),
      ...command.options
        .map(({ long, required, mandatory }) => `${long}${required ? "=" : ""}${mandatory ? "!" : ""}`)
        .sort(),
    ].join(" ");
  const program = createProgram();
  const commands = [program, ...program.commands].map((command) => [command.name(), usage(command)]);
  // "=" takes a value, and "!" must be given.
  expect(Object.fromEntries(commands)).toEqual({
    relais: "[ARG] --version",
    link: "ARG... --cardinality= --encoding= --id= --ignore= --merge= --missing= --newest= --nicknames= --no-version-records --pair= --prefer= --project=! --separator= --threads= --truth= --version-records",
    update: "ARG [ARG]... --id= --no-id --refit --threads=",
    export: "ARG ARG --merge= --newest= --out=! --prefer= --verbatim",
    ask: "ARG --audit --count= --seed=",
    learn: "ARG ARG",
    summary: "ARG --by= --json",
    batch: "ARG --no-version-records --project= --threads= --version-records",
    run: "ARG --accept-changes --no-version-records --threads= --version-records",
    table: "ARG [ARG]",
    profile: "ARG [ARG] --accuracy= --block-limit= --consistency= --frequencies= --separator= --variables=",
    evaluate: "ARG --json --truth=!",
    view: "ARG --port= --truth=",
    report: "ARG --out=! --truth=",
    demo: "--project=",
  });
});

test("the keys of the parameter file", () => {
  const promised = `dsaFile dsaSep dsbFile dsbSep dedup Method BKey SKey WSize SHParam MVar MMet MThr Model 1to1 TU TM
    Folder Residuals Rule Weights Marginals Pairs Block Pooled dsaEncoding dsbEncoding dsaSheet dsbSheet Quoting
    Missing OutSep Verbatim`;
  expect(KEYS.toSorted()).toEqual(words(promised).sort());
});

test("the steps that project.json may name", () => {
  const promised = `audit check-format contingency equality-match estimate export graded-model link-rules merge-fields
    one-to-one pair-columns parse-field profile frequencies accuracy consistency read-database read-files
    read-marginals read-residual reconcile-by-name add-variable remove-variable repair result
    rule-based saved-result search-space standardize thresholds align-files merge-rule update`;
  expect(STEPS.map(({ name }) => name).sort()).toEqual(words(promised).sort());
});

test("the viewer's routes and questions", async () => {
  const viewer = await startViewer(smallProject().path);
  onTestFinished(() => viewer.close());
  const get = (route: string, query = "") =>
    fetch(`http://127.0.0.1:${viewer.port}${route}?token=${viewer.token}&${query}`);
  expect([(await get("/")).status, (await get("/other")).status]).toEqual([200, 404]);
  const promised = words(
    "version summary variables space model thresholds accuracy preview pairs sizes clusters",
  );
  for (const ask of promised)
    expect((await get("/data", `ask=${ask}&unmatch=0.5&match=0.9`)).status, ask).toBe(200);
  const offered = (await (await get("/data", "ask=other")).text()).match(/(?<=")\w+(?=")/g);
  expect(offered?.sort()).toEqual(promised.sort());
});
