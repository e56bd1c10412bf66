/** The functions of assembly/kernel.ts, and the memory that they work in. */
export interface Kernel {
  buffer: ArrayBuffer;
  loadValues(count: number): void;
  prefilter(length: number, count: number, boost: number, least: number): number;
  alikePairs(count: number, boost: number, least: number): number;
  compareSpellings(lengthX: number, lengthY: number): number;
}

let compiled: WebAssembly.Module | undefined;

/** Hands this thread the compiled kernel. Without it, the plain paths give the same results. */
export function useKernel(module: WebAssembly.Module | undefined): void {
  compiled = module;
}

export function newKernel(bytes: number): Kernel | undefined {
  if (!compiled) return undefined;
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / 65536) });
  const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
  return { ...(exports as unknown as Kernel), buffer: memory.buffer };
}
