import { readFileSync } from "node:fs";
import { usePrefilterKernel } from "../../src/engine/compare/prefilter.ts";

usePrefilterKernel(
  new WebAssembly.Module(readFileSync(new URL("../../dist/prefilter.wasm", import.meta.url))),
);
