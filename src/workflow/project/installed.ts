import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function rootAbove(folder: string): string {
  return existsSync(join(folder, "package.json")) || dirname(folder) === folder
    ? folder
    : rootAbove(dirname(folder));
}

const root = rootAbove(dirname(fileURLToPath(import.meta.url)));

/** A file that comes with the product, wherever that is installed. */
export const installed = (...path: string[]): string => join(root, ...path);

export const version = (): string => JSON.parse(readFileSync(installed("package.json"), "utf8")).version;
