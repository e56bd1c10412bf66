import { join } from "node:path";
import { parameterFile, succeed, table } from "./cli.ts";
import { scratch } from "./scratch.ts";

export const A =
  "NAME,TOWN,YEAR\nANNA,ROMA,1980\nBRUNO,PISA,1971\nCARLA,BARI,1990\nDARIO,LECCE,1960\nELSA,COMO,1955\n";
export const B =
  "NAME,TOWN,YEAR\nANNA,ROMA,1980\nBRUNO,PIZA,1971\nBRUNO,PISA,1917\nKARLA,BARI,1990\nDARIO,LECCE,1960\nANNA,ROMA,1981\n";

const MARGINALS = `variable;comparison;m;u;p
NAME;1;0.9;0.05;0.2
NAME;0;0.1;0.95;0.2
TOWN;1;0.9;0.2;0.2
TOWN;0;0.1;0.8;0.2
YEAR;1;0.9;0.1;0.2
YEAR;0;0.1;0.9;0.2
`;

/**
 * A project small enough to work by hand. The prior odds are 1/4, and the ratios for agreeing and differing are
 * 18 and 2/19 for NAME, 4.5 and 1/8 for TOWN, 9 and 1/9 for YEAR. So p_post is 0.9945 for 1-1 and 4-5, 0.8351 for 2-2,
 * 0.6923 for 1-6 and 2-3, and 0.5159 for 3-4. After the 1:1 reduction 1-1 and 4-5 match, and 2-2 and 3-4 are possible.
 */
export function smallProject(keys: Record<string, string | number> = {}, files: Record<string, string> = {}) {
  const job = parameterFile({
    dsaFile: "a.csv",
    dsbFile: "b.csv",
    MVar: "NAME,TOWN,YEAR",
    MMet: "Equality,Equality,Equality",
    MThr: "1,1,1",
    Model: "Fellegi Sunter",
    Marginals: "marginals.txt",
    "1to1": "Optimal",
    TU: 0.5,
    TM: 0.95,
    Folder: "out",
    Residuals: "Y",
    ...keys,
  });
  const folder = scratch({ "a.csv": A, "b.csv": B, "marginals.txt": MARGINALS, "job.txt": job, ...files });
  succeed(folder, "batch", "job.txt");
  return { folder, path: join(folder, "out", "project") };
}

export const pairsIn = (path: string, name: string) =>
  table(path, name).map((row) => `${row.key_dsa}-${row.key_dsb}`);

/** `count` records that all differ, so that a file linked to itself gives `count` matches. */
export const distinctRecords = (count: number) =>
  `NAME,TOWN,YEAR\n${Array.from({ length: count }, (_, i) => `N${i + 1},T${i + 1},${i + 1}\n`).join("")}`;
