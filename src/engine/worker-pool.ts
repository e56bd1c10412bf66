/** One thread's share of a workload. */
export interface Share {
  /** The parts that fall to this thread. Each part goes to exactly one thread, in no set order. */
  parts: Iterable<number>;
  /** Counts units of work as done, for the progress display. */
  advance(units: number): void;
}

/**
 * Work that any number of threads can share. Input and output cross threads, so they are plain data;
 * arrays from `columns/arrays.ts` cross without a copy. Each task is listed in `workflow/threads/tasks.ts`.
 */
export interface Task<Input, Output> {
  name: string;
  run(input: Input, share: Share): Output | Promise<Output>;
}

export interface Workload {
  /** What the user is told, such as "Comparing pairs". */
  label: string;
  parts: number;
  /** The units that `advance` adds up to. */
  total: number;
  /** False when the workload is too small to pay for other threads. */
  large: boolean;
}

export interface WorkerPool {
  /**
   * Returns one output for each thread that took part. A result built from them must not depend on how the
   * parts were divided among the threads.
   */
  run<Input, Output>(task: Task<Input, Output>, input: Input, workload: Workload): Promise<Output[]>;
}

/** Does everything on the calling thread. */
export const singleThread: WorkerPool = {
  async run(task, input, workload) {
    return [await task.run(input, { parts: Array(workload.parts).keys(), advance() {} })];
  },
};

/** A task whose parts are separate items of a list, each with a result of its own. */
type ItemTask<Item, Result> = Task<readonly Item[], [part: number, result: Result][]>;

/** `equip` is called once on each thread, to make what it reuses between items, such as scratch buffers. */
export function itemTask<Item, Result, Tools = undefined>(
  name: string,
  work: (item: Item, advance: Share["advance"], tools: Tools) => Result | Promise<Result>,
  equip?: () => Tools,
): ItemTask<Item, Result> {
  return {
    name,
    async run(items, share) {
      const results: [number, Result][] = [];
      const tools = equip?.() as Tools;
      for (const part of share.parts) results.push([part, await work(items[part], share.advance, tools)]);
      return results;
    },
  };
}

/** The results of an item task, in the order of the items. */
export async function mapItems<Item, Result>(
  pool: WorkerPool,
  task: ItemTask<Item, Result>,
  items: readonly Item[],
  workload: Omit<Workload, "parts">,
): Promise<Result[]> {
  const shares = await pool.run(task, items, { ...workload, parts: items.length });
  const results = new Array<Result>(items.length);
  for (const [part, result] of shares.flat()) results[part] = result;
  return results;
}
