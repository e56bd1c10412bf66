import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { layoutOf, PUBLIC_SETS, SITUATIONS } from "../../../bench/required.ts";
import { mix, Random } from "../../../src/engine/random.ts";
import { scratch } from "../../support/scratch.ts";
import { hasShared, shared } from "../../support/shared.ts";
import { generated, link, linkPaths, mapLines } from "./support.ts";

const TRUE_PAIRS: Record<string, number> = {
  census: 327,
  febrl4: 5000,
  febrl3: 6538,
  essnet: 24_043,
  historical: 303_961,
  pseudopeople: 6429,
  rldata10000: 1000,
  brl: 50,
  union_army: 13_128,
  patients: 284,
  foreigners: 15_769,
  japan_firms: 361,
  patstat: 293_785,
  affiliations: 16_795,
  cora: 17_184,
  abt_buy: 1076,
  transactions: 45_326,
};

describe.skipIf(!hasShared)("the public data", () => {
  const linkSet = (folder: string, set: string) => {
    const { files, truth } = layoutOf(set);
    return linkPaths(scratch(), files.map((file) => shared(folder, set, file)).filter(existsSync), truth);
  };

  test.each(Object.entries(PUBLIC_SETS))("%s reaches %d, and is doubtful if it is poor", (set, least) => {
    const { f1, truePairs, estimates, stdout } = linkSet("data", set);
    expect(truePairs).toBe(TRUE_PAIRS[set]);
    expect(f1).toBeGreaterThanOrEqual(least);
    if (f1 < 0.9 || f1 > 0.98) expect(stdout.includes("Doubtful fit")).toBe(f1 < 0.9);
    if (f1 > 0.98) expect(Math.abs(estimates.truePairs / truePairs - 1)).toBeLessThan(0.05);
  });

  test.each(["foreigners", "transactions"])(
    "the true pairs outside the search space of %s are estimated",
    (set) => {
      const { truePairs, blockingRecall, estimates } = linkSet("data", set);
      const ratio = (estimates.truePairs - estimates.inSpace) / (truePairs * (1 - blockingRecall));
      expect(Math.abs(Math.log2(ratio))).toBeLessThan(1);
    },
  );

  test.each(Object.entries(SITUATIONS))("the situation %s reaches %d", (set, least) => {
    expect(linkSet("cases", set).f1).toBeGreaterThanOrEqual(least);
  });

  test.each(["affiliations", "abt_buy", "brl"])(
    "a useless or nearly empty column changes little on %s",
    (set) => {
      const random = new Random(4);
      const notes = ["paid", "letter", "sent", "back", "closed", "moved", "old", "file"];
      const withColumn = (value: () => string) =>
        Object.fromEntries(
          ["a.csv", "b.csv"]
            .filter((file) => existsSync(shared("data", set, file)))
            .map((file) => [
              file,
              mapLines(readFileSync(shared("data", set, file), "utf8"), (lines) =>
                lines.map((line, i) => `${line},${i === 0 ? "extra" : value()}`),
              ),
            ]),
        );
      const { f1 } = link(withColumn(() => ""));
      for (const value of [
        () => [0, 1, 2].map(() => random.pick(notes)).join(" "),
        () => (random.chance(0.01) ? random.pick(notes) : ""),
      ])
        expect(Math.abs(link(withColumn(value)).f1 - f1)).toBeLessThan(0.005);
    },
  );

  test("whole names that are misspelt in both words are not taken for housemates", () => {
    const whole = (side: string) =>
      mapLines(readFileSync(shared("data", "census", `census_${side}.txt`), "utf8"), (lines) =>
        lines.map((line, i) => {
          const [, entity, surname, given, ...rest] = line.trim().split(";");
          return (i === 0 ? ["entity", "full_name", ...rest] : [entity, `${given} ${surname}`, ...rest]).join(
            ";",
          );
        }),
      );
    const { precision, f1 } = link({ "a.csv": whole("a"), "b.csv": whole("b") });
    expect(precision).toBeGreaterThan(0.98);
    expect(f1).toBeGreaterThan(0.9);
  });

  test("the few large entities of patstat are found without its classes too", () => {
    const files = [shared("data", "patstat", "a.csv")];
    expect(linkPaths(scratch(), files, "entity", "--ignore", "classes").f1).toBeGreaterThan(0.55);
  });

  test("firms of one trade, alike in name and in product, do not outnumber the duplicates", () => {
    const [a, b] = ["a.csv", "b.csv"].map((file) =>
      readFileSync(shared("data", "japan_firms", file), "utf8"),
    );
    const { precision, recall } = link({ "a.csv": a + b.slice(b.indexOf("\n") + 1) });
    expect(precision).toBeGreaterThan(0.5);
    expect(recall).toBeGreaterThan(0.85);
  });

  test("copied rows in a mailing list are merged, and bring no housemates with them", () => {
    const random = new Random(5);
    const { precision, recall } = link({
      "a.csv": mapLines(readFileSync(shared("cases", "mailing_list", "a.csv"), "utf8"), (lines) => [
        ...lines,
        ...lines.slice(1).filter(() => random.chance(0.4)),
      ]),
    });
    expect(precision).toBeGreaterThan(0.99);
    expect(recall).toBeGreaterThan(0.95);
  });

  test.each([
    ["namesakes in one street", "essnet", ["--ignore", "dob_day,dob_mon,dob_year"]],
    ["siblings with similar names", "pseudopeople", ["--ignore", "date_of_birth"]],
    ["soldiers with similar names", "union_army", []],
  ])("%s are no duplicates in %s, with no full birth date", (_, set, flags) => {
    const { links, truePairs } = linkPaths(scratch(), [shared("data", set, "a.csv")], "entity", ...flags);
    expect(truePairs).toBe(0);
    expect(links).toBeLessThanOrEqual(20);
  });

  test("a file of flats with no duplicates gives almost no link", () => {
    const { links, truePairs } = link({
      "a.csv": mapLines(readFileSync(shared("cases", "flats", "a.csv"), "utf8"), (lines) => [
        ...new Map(lines.map((line) => [line.split(",")[0], line])).values(),
      ]),
    });
    expect(truePairs).toBe(0);
    expect(links).toBeLessThan(10);
  });

  test.each(["essnet", "pseudopeople"])(
    "the housemates of %s, split between two files, are not linked",
    (set) => {
      const half = (file: string, parity: number) =>
        mapLines(readFileSync(shared("data", set, file), "utf8"), (lines) =>
          lines.filter((line, i) => i === 0 || Number(line.split(",")[0].at(-1)) % 2 === parity),
        );
      const { links, truePairs, stdout } = link({ "a.csv": half("a.csv", 0), "b.csv": half("b.csv", 1) });
      expect(truePairs).toBe(0);
      expect(links).toBeLessThan(10);
      expect(stdout).toContain("Doubtful fit");
    },
  );
});

describe("generated data", () => {
  test.each([
    ["households", 8000, 0.05, 0.96],
    ["duplicates", 8000, 0.02, 0.88],
    ["weak", 4000, undefined, 0.96],
    ["firms", 4000, undefined, 0.98],
    ["payments", 4000, undefined, 0.98],
    ["payments", 4000, 0.3, 0.95],
  ])("%s of %d records, overlap %s", (shape, size, overlap, least) => {
    expect(link(generated(shape, size, overlap)).f1).toBeGreaterThan(least);
  });

  test.each([2, 3, 4])("monthly payments are told apart where few are in both files, seed %i", (seed) => {
    const { precision, recall } = link(generated("payments", 4000, 0.3, seed));
    expect(precision).toBeGreaterThan(0.98);
    expect(recall).toBeGreaterThan(0.9);
  });

  test("a mailing list with whole names in one column keeps its housemates apart", () => {
    const whole = (line: string) => {
      const [entity, , given, surname, , , , street, postcode] = line.split(",");
      return [entity, `${given} ${surname}`, street, postcode].join();
    };
    const { precision, recall } = link({
      "a.csv": mapLines(generated("duplicates", 4000, 0.1)["a.csv"], (lines) => lines.map(whole)),
    });
    // With no birth date, sons named after their fathers stay wrong. Linking all housemates would give under 0.1.
    expect(precision).toBeGreaterThan(0.8);
    expect(recall).toBeGreaterThan(0.9);
  });

  test("a file of husbands is not linked to the file of their wives", () => {
    const { "a.csv": people } = generated("households", 1500);
    const [header, ...rows] = people
      .trimEnd()
      .split("\n")
      .map((line) => line.split(","));
    const heads = [...new Map(rows.map((row) => [row[7], row])).values()];
    const strangers = generated("households", 1500, undefined, 2)["a.csv"].split("\n");
    const wives = heads.map((row, i) => {
      const other = strangers[i + 1].split(",");
      return row.with(0, `w${i}`).with(1, `W${i}`).with(2, other[2]).with(4, other[4]).with(5, other[5]);
    });
    const text = (some: string[][]) => `${[header, ...some].join("\n")}\n`;
    expect(link({ "a.csv": text(heads), "b.csv": text(wives) }).links).toBeLessThan(10);
  });

  test("columns that follow the order of the rows do not vouch for each other", () => {
    const files = Object.entries(generated("households", 1000, 0.3)).map(([name, text]) => [
      name,
      mapLines(text, (lines) =>
        lines.map(
          (line, i) => `${line},${i === 0 ? "id,label,batch" : `${i % 30 ? i : ""},Customer ${i},${i >> 4}`}`,
        ),
      ),
    ]);
    expect(link(Object.fromEntries(files)).f1).toBeGreaterThan(0.97);
  });

  test("an identifier alone is refused, however sparse its values", () => {
    const file = (from: number) =>
      `entity,code\n${Array.from({ length: 1000 }, (_, i) => `${from + i},${100_000_000 + (mix(from + i) >>> 3)}\n`).join("")}`;
    expect(() => link({ "a.csv": file(0), "b.csv": file(800) })).toThrow(
      /Only code singles out a record, and nothing else bears it out.*Equality Match/,
    );
  });

  test("namesakes that outnumber the matches do not hide them", () => {
    expect(link(generated("households", 20_000, 0.05, 2026)).f1).toBeGreaterThan(0.96);
  });

  test.each([
    ["households", 0.8],
    ["duplicates", 0.3],
  ])("%s with columns that say nothing of identity", (shape, overlap) => {
    const random = new Random(7);
    const visit = () => `2024-0${1 + random.below(9)}-${10 + random.below(18)},${random.below(90_000)}`;
    const files = Object.entries(generated(shape, 5000, overlap)).map(([name, text]) => [
      name,
      mapLines(text, (lines) => lines.map((line, i) => `${line},${i === 0 ? "seen,income" : visit()}`)),
    ]);
    const { f1, stderr } = link(Object.fromEntries(files));
    expect(f1).toBeGreaterThan(0.97);
    expect(stderr.match(/(?<=Left out )\w+(?=: matches are no more alike)/g)).toEqual(["seen", "income"]);
  });

  test.each(["households", "duplicates"])(
    "%s with no true pair gives almost no link, and says so",
    (shape) => {
      const { links, stdout } = link(generated(shape, 8000, 0));
      expect(links).toBeLessThan(10);
      expect(stdout).toContain("Doubtful fit");
    },
  );
});
