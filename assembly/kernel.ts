// The functions that src/engine/compare calls. This is AssemblyScript, compiled to dist/kernel.wasm.
export { alikePairs, loadValues, prefilter } from "./prefilter";
export { compareSpellings } from "./spelling";
