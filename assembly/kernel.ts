// The functions of src/engine/kernel.ts. This is AssemblyScript, compiled to dist/kernel.wasm.
export { endOfPlainRows, splitPlainRows } from "./fields";
export { loadValues, prefilter, siftPairs } from "./prefilter";
export { learnCodes, recallCodes } from "./recent";
export { copyValues, endOfRows, placeValues, writeRows } from "./rows";
export { compareSpellings } from "./spelling";
export {
  closePairs,
  listPairs,
  listRuns,
  markEqual,
  markHits,
  openTile,
  placeColumns,
  placeRows,
} from "./tiles";
