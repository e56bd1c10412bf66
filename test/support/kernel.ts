import { readFileSync } from "node:fs";
import { onTestFinished } from "vitest";
import { useKernel } from "../../src/engine/kernel.ts";

export const loadKernel = () =>
  useKernel(new WebAssembly.Module(readFileSync(new URL("../../dist/kernel.wasm", import.meta.url))));

/** Makes the rest of the running test take the plain paths. */
export function withoutKernel() {
  useKernel(undefined);
  onTestFinished(loadKernel);
}
