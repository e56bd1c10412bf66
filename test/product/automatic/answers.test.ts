import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import writeExcel from "write-excel-file/node";
import { modelOf } from "../../../src/workflow/model/scores.ts";
import { withProject } from "../../../src/workflow/project/open.ts";
import { resultOf } from "../../../src/workflow/result/stored.ts";
import { linkRules } from "../../../src/workflow/teach/rules.ts";
import { relais, succeed, table } from "../../support/cli.ts";
import { versioned } from "../../support/project.ts";
import { A, B, pairsIn, smallProject } from "../../support/review.ts";
import { scratch } from "../../support/scratch.ts";
import { hasShared, shared } from "../../support/shared.ts";
import { generated, link, linkPaths } from "./support.ts";

type Row = Record<string, string>;

const ask = (project: string, ...flags: string[]): Row[] =>
  parse(succeed(project, "ask", ".", ...flags), { columns: true });
const summary = (project: string) => JSON.parse(succeed(project, "summary", ".", "--json"));
const accuracy = (project: string) =>
  JSON.parse(succeed(project, "evaluate", ".", "--truth", "entity", "--json"));

function learn(project: string, text: string | Uint8Array) {
  return relais(project, ["learn", ".", join(scratch({ "answers.csv": text }), "answers.csv")]);
}

/** Answers some questions from the truth. */
function answer(project: string, questions: Row[]) {
  const a = table(project, "dsa");
  const b = readFileSync(join(project, "project.json"), "utf8").includes('"dsb"') ? table(project, "dsb") : a;
  const lines = questions.map(
    ({ key_dsa, key_dsb }) =>
      `${key_dsa},${key_dsb},${a[Number(key_dsa) - 1].entity === b[Number(key_dsb) - 1].entity ? "match" : "non-match"}\n`,
  );
  const { status, stdout, stderr } = learn(project, lines.join(""));
  expect(status, stderr).toBe(0);
  return stdout;
}

describe.skipIf(!hasShared)("on public data", () => {
  const linked = (set: string, ...files: string[]) =>
    linkPaths(
      scratch(),
      files.map((file) => shared("data", set, file)),
      "entity",
    );

  test("40 answers mend far more than 40 pairs, stay readable, and replay to the same bytes", async () => {
    const { project, folder, f1, trueLinks } = linked("abt_buy", "a.csv", "b.csv");
    const weights = table(project, "graded_weights");
    for (let round = 0; round < 2; round++) answer(project, ask(project));
    const answeredTrue = table(project, "review_decisions").filter(
      ({ decision }) => decision === "match",
    ).length;
    expect(accuracy(project).f1).toBeGreaterThan(f1 + 0.02);
    expect(accuracy(project).trueLinks - trueLinks).toBeGreaterThan(answeredTrue + 20);
    expect(table(project, "graded_weights")).toEqual(weights);
    expect(table(project, "graded_answers").map(({ variable, term }) => `${variable} ${term}`)).toContain(
      "name unlike",
    );
    expect(readFileSync(join(project, "output/Match.txt"), "utf8").match(/^A;/gm)).toHaveLength(
      accuracy(project).links,
    );
    await withProject(project, "read", {}, async (opened) => {
      const [model, { matches }] = [await modelOf(opened), await resultOf(opened)];
      for (let i = 0; i < 30; i++) {
        const { terms, r } = model.explain(matches.a[i], matches.b[i]);
        expect([r, terms.at(-1)!.variable]).toEqual([matches.r[i], "(answers)"]);
        expect(terms.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(Math.log2(r), 9);
      }
    });
    const before = versioned(project);
    rmSync(join(project, ".cache"), { recursive: true });
    succeed(folder, "run", "p");
    expect(versioned(project)).toEqual(before);
  });

  test("in deduplication, 100 answers nearly settle it, and no non-match shares a cluster", () => {
    const { project } = linked("patients", "a.csv");
    for (let round = 0; round < 5; round++) answer(project, ask(project));
    expect(accuracy(project).f1).toBeGreaterThan(0.97);
    const clusters = table(project, "clusters").map(({ cluster }) => cluster);
    for (const { key_dsa, key_dsb, decision } of table(project, "review_decisions"))
      expect(clusters[Number(key_dsa) - 1] === clusters[Number(key_dsb) - 1]).toBe(decision === "match");
  });
});

describe("an audit", () => {
  test("measures the result, teaches nothing, can be enlarged, and replays to the same bytes", () => {
    const { project, folder } = link(generated("weak", 1500));
    expect(summary(project)).toMatchObject({ basis: "model", doubts: expect.any(Array) });
    const scores = table(project, "matchtable");
    const questions = ask(project, "--audit");
    expect(questions).toHaveLength(200);
    expect(Object.keys(questions[0]).join()).not.toMatch(/entity|p_post|stratum/);
    expect(new Set(table(project, "audit_sample").map(({ stratum }) => stratum))).toContain(
      "near neighbours",
    );

    expect(answer(project, questions.slice(0, 10))).toContain("10 of 200 pairs answered, too few");
    expect(ask(project, "--audit")).toEqual(questions.slice(10));
    expect(answer(project, questions)).toContain("By an audit of 200 pairs");
    const [found, truth] = [summary(project), accuracy(project)];
    expect(found.basis).toBe("audit");
    for (const [{ low, high }, value] of [
      [found.precision, truth.precision],
      [found.recall, truth.recall],
      [found.population, 1501 ** 2 / (truth.truePairs + 1) - 1],
    ]) {
      expect(low).toBeLessThanOrEqual(value);
      expect(high).toBeGreaterThanOrEqual(value);
    }
    const unasked = (rows: Row[]) =>
      rows.filter(
        (row) => !questions.some((one) => one.key_dsa === row.key_dsa || one.key_dsb === row.key_dsb),
      );
    expect(unasked(table(project, "matchtable"))).toEqual(unasked(scores));

    expect(ask(project, "--audit", "--count", "30")).toHaveLength(30);
    const before = versioned(project);
    succeed(folder, "run", "p");
    expect(versioned(project)).toEqual(before);

    answer(project, ask(project, "--count", "5"));
    expect(summary(project).basis).toBe("model");
    expect(ask(project, "--audit").length).toBeLessThan(50);
  });

  test("has no figures from answers that taught, and its own never teach, even once it is dropped", () => {
    const { project } = link(generated("weak", 300));
    const [teaching, auditing] = [ask(project, "--count", "60"), ask(project, "--audit")];
    const filled = (rows: Row[]) =>
      `key_dsa,key_dsb,answer,purpose\n${rows.map((row) => `${row.key_dsa},${row.key_dsb},non-match,${row.purpose}\n`).join("")}`;
    expect(learn(project, filled(teaching)).stdout).toContain("learned from 60 answers");
    ask(project, "--audit", "--seed", "2");
    expect(summary(project).basis).toBe("model");
    expect(learn(project, filled(auditing)).stdout).toContain("learned from 60 answers");
  });

  test("of a small classic result is a census, which finds the pairs that the model never scored", () => {
    const { path } = smallProject({
      Model: "Equality Match",
      MMet: "",
      MThr: "",
      Marginals: "",
      TU: "",
      TM: "",
    });
    expect(summary(path)).toMatchObject({ basis: "model", precision: null });
    const questions = ask(path, "--audit").map(({ key_dsa, key_dsb }) => `${key_dsa}-${key_dsb}`);
    const isTrue = (pair: string) => ["1-1", "2-2", "2-3", "3-4", "4-5"].includes(pair);
    learn(
      path,
      questions.map((pair) => `${pair.replace("-", ",")},${isTrue(pair) ? "match" : "non-match"}\n`).join(""),
    );
    expect(pairsIn(path, "matchtable")).toEqual(["1-1", expect.stringMatching(/2-[23]/), "3-4", "4-5"]);
    expect(table(path, "audit_sample").find((row) => row.key_dsa === "3")!.stratum).toMatch(/neighbours/);
    expect(summary(path)).toMatchObject({ basis: "audit", precision: { low: 1 }, recall: { low: 1 } });
  });
});

describe("a file of answers", () => {
  const decisions = (path: string) =>
    table(path, "review_decisions").map(({ key_dsa, key_dsb, decision, note }) =>
      [key_dsa, key_dsb, decision, note].join(),
    );
  const TAKEN = ["2,2,match,met, in Città", "3,4,non-match,"];

  test("asks the pairs nearest to even odds, as text, and changes no classic score", () => {
    const { path } = smallProject({}, { "a.csv": A.replace("CARLA", "=CARLA()"), "b.csv": B });
    const questions = ask(path, "--count", "2");
    expect(questions[0]).toEqual({
      key_dsa: "3",
      key_dsb: "4",
      answer: "",
      dsa_NAME: "'=CARLA()",
      dsb_NAME: "KARLA",
      dsa_TOWN: "BARI",
      dsb_TOWN: "BARI",
      dsa_YEAR: "1990",
      dsb_YEAR: "1990",
      note: "",
      purpose: "teach",
    });
    const possible = table(path, "possiblematchtable");
    expect(learn(path, "3,4,match\n").stdout).toContain("1 answer won 1 match and lost 0, which leaves 3");
    expect(table(path, "possiblematchtable")).toEqual(possible.slice(0, 1));
    expect(table(path, "review_decisions")[0].reviewer).toBe(userInfo().username);
  });

  test.each([
    [
      "with semicolons, CRLF and a byte-order mark",
      "\uFEFFkey_dsa;key_dsb;answer;x;note\r\n2;2;Match ;;met, in Città\r\n1;1;;;\r\n3,0;4;NON MATCH;;\r\n;;;;\r\n",
    ],
    [
      "as UTF-16 with tabs",
      Buffer.from(
        "\uFEFFkey_dsa\tkey_dsb\tanswer\tNote\n2\t2\tmatch\tmet, in Città\n3\t4\tnon-match\t\n",
        "utf16le",
      ),
    ],
    [
      "in Windows-1252, quoted",
      Buffer.from(
        '"key_dsa","key_dsb","answer","note"\n"2.0","2.0","match","met, in Città"\n"3","4","non-match",""\n',
        "latin1",
      ),
    ],
  ])("is read %s, and its notes survive relais run", (_, text) => {
    const { path } = smallProject();
    expect(learn(path, text).status).toBe(0);
    succeed(path, "run", ".");
    expect(decisions(path)).toEqual(TAKEN);
  });

  test("is read from a workbook", async () => {
    const { path, folder } = smallProject();
    const rows = [
      ["key_dsa", "key_dsb", "answer", "note"],
      [2, 2, "match", "met, in Città"],
      [3, 4, "non-match"],
    ];
    writeFileSync(join(folder, "answers.xlsx"), await writeExcel(rows).toBuffer());
    succeed(folder, "learn", path, "answers.xlsx");
    expect(decisions(path)).toEqual(TAKEN);
  });

  test.each([
    [{}, "1,1,match\n9,1,match\n", /answers.csv:2: A has no record with key 9/],
    [{}, "key_dsa,key_dsb,answer\n1,1,match\n2,2,maybe\n", /:3: "maybe" is no answer/],
    [{}, "1,1,match\nx,2,match\n", /:2: "x" is no record's key/],
    [
      {},
      "2,2,match\n1,1,match\n2,2,non-match\n",
      /:3: This pair is answered non-match here, and match on line 1/,
    ],
    [{}, "2,2,match\n2,3,match\n", /:2: A record has one match at most, and line 1/],
    [
      { dedup: "Y", dsaFile: "b.csv", "1to1": "" },
      "1,2,match\n3,2,match\n1,3,non-match\n",
      /:3: The matches make one entity/,
    ],
  ])("is refused with its line, and nothing is taken: %j %j", (keys, text, message) => {
    const { path } = smallProject(keys);
    const before = versioned(path);
    const { status, stderr } = learn(path, text);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(versioned(path)).toEqual(before);
  });
});

describe("rules", () => {
  const apply = (path: string, never: string[], always: string[]) =>
    withProject(path, "write", {}, (project) => project.apply(linkRules, { never, always }));

  test("forbid and require links, and yield to a person", async () => {
    const { path } = smallProject();
    // 2-2 differs in TOWN, so 2-3 takes its record.
    await apply(path, ["TOWN"], []);
    expect(pairsIn(path, "possiblematchtable")).toEqual(["2-3", "3-4"]);
    await apply(path, ["TOWN"], ["YEAR"]);
    expect(pairsIn(path, "matchtable")).toEqual(["1-1", "3-4", "4-5"]);
    learn(path, "2,2,match\n3,4,non-match\n");
    expect(pairsIn(path, "matchtable")).toEqual(["1-1", "2-2", "4-5"]);
    const before = versioned(path);
    succeed(path, "run", ".");
    expect(versioned(path)).toEqual(before);
  });

  test("join no cluster against a person or a never rule", async () => {
    const file = "NAME,TOWN,YEAR\nANNA,ROMA,1980\nBRUNO,PISA,1980\nCARLA,,1980\n";
    const clusters = async (never: string[], answers?: string) => {
      const { path } = smallProject({ dedup: "Y", "1to1": "" }, { "a.csv": file });
      await apply(path, never, ["YEAR"]);
      if (answers) learn(path, answers);
      return table(path, "clusters")
        .map(({ cluster }) => cluster)
        .join();
    };
    expect([await clusters([]), await clusters(["TOWN"]), await clusters([], "1,2,non-match\n")]).toEqual([
      "1,1,1",
      "1,2,1",
      "1,2,1",
    ]);
  });

  test("keep records that differ out of one cluster, and refuse to link on a category", async () => {
    const { project, folder } = link(generated("duplicates", 1500, 0.4));
    const mixed = () => {
      const [records, sexes] = [table(project, "dsa"), new Map<string, Set<string>>()];
      table(project, "clusters").forEach(
        ({ cluster }, row) =>
          records[row].sex && sexes.set(cluster, new Set(sexes.get(cluster)).add(records[row].sex)),
      );
      return [...sexes.values()].filter(({ size }) => size > 1).length;
    };
    expect(mixed()).toBeGreaterThan(0);
    await apply(project, ["sex"], []);
    expect(mixed()).toBe(0);
    expect(succeed(folder, "link", "a.csv", "--project", "p", "--truth", "entity")).toContain(
      "Never link when sex differs",
    );
    await expect(apply(project, [], ["sex"])).rejects.toThrow(/too many to be always linked/);
  });
});

test("the summary gives the link rate by any column", () => {
  expect(succeed(smallProject().path, "summary", ".", "--by", "name")).toMatch(
    /Records of B with a link, by NAME\n +ANNA +50\.0% #{10}\.{10} 1 of 2\n +BRUNO +0\.0%/,
  );
});

test("a classic model that expects more matches than a file has records is doubted", () => {
  // A fifth of the 30 pairs, against 5 records of A.
  expect(summary(smallProject().path).doubts).toEqual([
    expect.stringMatching(/estimates 6 matches, more than the 5 records of A/),
  ]);
});
