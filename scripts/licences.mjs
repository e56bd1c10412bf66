// The bundle carries other people's code, so their licences must travel with it.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice|third_party_licenses)/i;

function licenceInReadme(folder) {
  const readme = readdirSync(folder).find((file) => /^readme/i.test(file));
  return (
    readme && /^Copyright[^]*Permission[^]*/m.exec(readFileSync(join(folder, readme), "utf8"))?.[0].trim()
  );
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => LICENCE_FILE.test(file))
    .sort()
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  if (texts.length === 0) {
    if (!license) throw new Error(`${name} names no licence, so it cannot be bundled.`);
    const holder = author?.name ?? author;
    texts.push(
      licenceInReadme(folder) ??
        `Copyright ${holder}. The package has no licence file; the standard ${license} terms, as given for other packages here, apply.`,
    );
  }
  return [`${"=".repeat(80)}\n${name} ${version}${license ? ` (${license})` : ""}`, ...texts].join("\n\n");
}

/** The notices of every package that has code in esbuild's outputs, and of `others`. */
export function licences(metafiles, others) {
  const folders = metafiles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([path]) => PACKAGE_FOLDER.exec(path)?.[0] ?? []);
  const notices = new Set([...new Set([...folders, ...others])].map(noticeOf));
  return `relais includes code from these packages.\n\n${[...notices].sort().join("\n\n")}\n`;
}
