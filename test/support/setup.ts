import { readFileSync } from "node:fs";
import { useScreenKernel } from "../../src/engine/compare/screen.ts";

useScreenKernel(new WebAssembly.Module(readFileSync(new URL("../../dist/screen.wasm", import.meta.url))));
