import { readFileSync } from "node:fs";
import { useKernel } from "../../engine/kernel.ts";
import { installed } from "../project/installed.ts";

/** Gives this thread the SIMD kernel. Where the machine cannot run it, the plain path gives the same results. */
export function loadKernel(): void {
  const bytes = readFileSync(installed("dist", "kernel.wasm"));
  if (typeof WebAssembly === "object" && WebAssembly.validate(bytes))
    useKernel(new WebAssembly.Module(bytes));
}
