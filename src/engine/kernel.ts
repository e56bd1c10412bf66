/** The functions of assembly/kernel.ts, and the memory that they work in. */
export interface Kernel {
  buffer: ArrayBuffer;
  loadValues(count: number): void;
  prefilter(length: number, count: number, boost: number, least: number): number;
  siftPairs(...numbers: number[]): number;
  openTile(rows: number, columns: number): void;
  placeRows(plane: number): number;
  placeColumns(): number;
  markHits(place: number, count: number): void;
  markEqual(count: number): void;
  closePairs(plane: number): void;
  listRuns(row: number, planes: number, common: number): number;
  listPairs(run: number): number;
  compareSpellings(count: number, offsets: number, symbols: number): number;
  placeValues(codes: number, count: number, offsets: number, places: number, most: number): number;
  copyValues(starts: number, count: number, bytes: number, places: number, text: number): void;
  writeRows(row: number, rows: number, width: number, at: number, limit: number): number;
  endOfRows(): number;
  splitPlainRows(...numbers: number[]): number;
  endOfPlainRows(): number;
  recallCodes(...numbers: number[]): number;
  learnCodes(...numbers: number[]): void;
}

let compiled: WebAssembly.Module | undefined;

/** Hands this thread the compiled kernel. Without it, the plain paths give the same results. */
export function useKernel(module: WebAssembly.Module | undefined): void {
  compiled = module;
}

/** Undefined also where a limit on address space, as by `ulimit -v`, leaves no room for its memory. */
export function newKernel(bytes: number): Kernel | undefined {
  if (!compiled) return undefined;
  try {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / 65536) });
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
    return { ...(exports as unknown as Kernel), buffer: memory.buffer };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return (compiled = undefined);
  }
}
