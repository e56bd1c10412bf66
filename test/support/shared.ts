import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Reference figures and public data, which lie beside the checkout. Tests that need them skip without them, but not in CI. */
export const shared = (...path: string[]) => join(ROOT, "..", "shared", ...path);
export const hasShared = process.env.RELAIS_TEST_SHARED === "required" || existsSync(shared("reference"));
