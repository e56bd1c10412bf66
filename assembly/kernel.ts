// The functions of src/engine/kernel.ts. This is AssemblyScript, compiled to dist/kernel.wasm.
export { alikePairs, loadValues, prefilter } from "./prefilter";
export { copyValues, endOfRows, placeValues, writeRows } from "./rows";
export { compareSpellings } from "./spelling";
