import { readFileSync } from "node:fs";
import { usePrefilterKernel } from "../../engine/compare/prefilter.ts";
import { installed } from "../project/installed.ts";

/** Gives this thread the SIMD kernel. Where the machine cannot run it, the plain path gives the same results. */
export function loadKernel(): void {
  const bytes = readFileSync(installed("dist", "prefilter.wasm"));
  if (typeof WebAssembly === "object" && WebAssembly.validate(bytes))
    usePrefilterKernel(new WebAssembly.Module(bytes));
}
