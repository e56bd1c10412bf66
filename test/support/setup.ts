import { readFileSync } from "node:fs";
import { useKernel } from "../../src/engine/kernel.ts";

useKernel(new WebAssembly.Module(readFileSync(new URL("../../dist/kernel.wasm", import.meta.url))));
