import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { linkAutomatically } from "../../../src/workflow/automatic/link.ts";
import { createBackup, readFromResidual } from "../../../src/workflow/passes/backups.ts";
import { withProject } from "../../../src/workflow/project/open.ts";
import type { Project } from "../../../src/workflow/project/project.ts";
import { ReviewSession } from "../../../src/workflow/review/session.ts";
import { listTables, openTable } from "../../../src/workflow/save/tables.ts";
import { onFiles } from "../../support/project.ts";
import { smallProject } from "../../support/review.ts";
import { TRAINING } from "../batch/job.ts";

// Scripts read these tables and files, so their names and columns are promised for good.

const PAIRS = "key_dsa,key_dsb,r,p_post,dsa_NAME,dsa_TOWN,dsa_YEAR,dsb_NAME,dsb_TOWN,dsb_YEAR";
const [A, B] = ["key_dsa,NAME,TOWN,YEAR", "key_dsb,NAME,TOWN,YEAR"];

async function headers(project: Project) {
  const found: Record<string, string> = {};
  for (const { name } of listTables(project)) found[name] = (await openTable(project, name)).columns.join();
  return found;
}

const run = (project: Project, step: string, params: unknown) =>
  project.apply(project.stepNamed(step), params);

test("a classic linkage, profiled and reviewed", async () => {
  const { folder, path } = smallProject();
  const firstLine = (file: string) => readFileSync(join(folder, "out", file), "utf8").split("\n")[0];
  expect(["Match.txt", "PossibleMatch.txt", "ResidualDSA.txt", "ResidualDSB.txt"].map(firstLine)).toEqual([
    "dataset;key;NAME;TOWN;YEAR;r;p_post",
    "dataset;key;NAME;TOWN;YEAR;r;p_post",
    "key_dsa;NAME;TOWN;YEAR",
    "key_dsb;NAME;TOWN;YEAR",
  ]);
  await withProject(path, "write", {}, async (project) => {
    await run(project, "profile", {});
    await run(project, "frequencies", { variable: "NAME" });
    await run(project, "check-format", { dataset: "a", variable: "NAME", length: 4 });
    const session = await ReviewSession.open(project);
    session.showPair(2, 2);
    await session.decide("match");
    await run(project, "result", { oneToOne: true });
    expect(await headers(project)).toEqual({
      dsa: A,
      dsb: B,
      reconciled_schema: "variable,dsa_variable,dsb_variable",
      inaccurate_values: "NAME",
      indicators: "variable,dataset,completeness,categories,entropy",
      blocking_adequacy: "variable,blocks,pairs,largest,adequacy",
      correlation: "variable,other,dsa,dsb",
      suggestions: "use,rank,variable,verdict,reason",
      frequency_distribution: "dataset,value,frequency",
      contingency_table: "NAME,TOWN,YEAR,frequency",
      mu_table: "NAME,TOWN,YEAR,f_m,f_u,m,u,r,p_post",
      relais_marginals_probabilities: "variable,comparison,m,u,p",
      matchtable: PAIRS,
      possiblematchtable: PAIRS,
      unmatchtable: PAIRS,
      residual_dsa: A,
      residual_dsb: B,
      review_decisions: "key_dsa,key_dsb,decision,digest,reviewer,note,purpose,record_dsa,record_dsb",
      linked: "key_dsa,key_dsb,p_post,decided_by,dsa_NAME,dsa_TOWN,dsa_YEAR,dsb_NAME,dsb_TOWN,dsb_YEAR",
      entities: "entity_id,dataset,key,NAME,TOWN,YEAR",
      merged: "entity_id,records,NAME,TOWN,YEAR",
      entity_crosswalk: "version,change,from_entity_id,to_entity_id,records",
    });
  });
});

test("rules in blocks, and a second pass of a deduplication", async () => {
  const rules = { Model: "Rule Based", Rule: "Equality[NAME]", MVar: "", MMet: "", MThr: "", Marginals: "" };
  const { path } = smallProject({ ...rules, dedup: "Y", dsaFile: "b.csv", Method: "Blocking", BKey: "TOWN" });
  await withProject(path, "write", {}, async (project) => {
    expect(await headers(project)).toMatchObject({
      block_modality: "block,records_dsa,records_dsb,pairs",
      contingency_table: "block,NAME,frequency",
      deterministic_true_table: "block,NAME,frequency,weight",
      clusters: "key_dsa,cluster",
    });
    await createBackup(project, "first", "result");
    await readFromResidual(project, "first");
    await run(project, "equality-match", { variables: ["NAME"] });
    await run(project, "result", { oneToOne: false });
    expect(await headers(project)).toMatchObject({
      earlier_dsa: A,
      earlier_matches: "key_dsa,key_dsb,r,p_post,pass",
      all_matches: `${PAIRS},pass`,
      all_clusters: "key_dsa,cluster",
    });
  });
});

test("an automatic linkage", () =>
  onFiles({ "a.csv": TRAINING["a.txt"], "b.csv": TRAINING["b.txt"] }, async ({ project }) => {
    await linkAutomatically(project, { ignore: ["IDENTIFIER"] });
    expect(await headers(project)).toMatchObject({
      graded_weights: "variable,level,m,u,weight",
      graded_classes: "class,role,share,variable,by_chance,level,probability",
      graded_levels: "variable,measure,rarity,below",
      graded_guard: "variable,personal_agrees,from_weight,ceiling",
      graded_dependence: "among,variable,other,levels,weight",
      graded_errors: "unequal,weight",
      graded_placeholders: "variable,value,records",
      graded_unlikely: "weight,pairs",
    });
  }));
