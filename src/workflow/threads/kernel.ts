import { readFileSync } from "node:fs";
import { useScreenKernel } from "../../engine/compare/screen.ts";
import { installed } from "../installed.ts";

/** Gives this thread the SIMD kernel. Where the machine cannot run it, the plain path gives the same results. */
export function loadKernel(): void {
  const bytes = readFileSync(installed("dist", "screen.wasm"));
  if (typeof WebAssembly === "object" && WebAssembly.validate(bytes))
    useScreenKernel(new WebAssembly.Module(bytes));
}
