import { itemTask } from "../../engine/worker-pool.ts";
import { readDataset, type ReadOptions } from "../../io/read/files.ts";

export const readFileTask = itemTask(
  "read file",
  ({ file, ...options }: ReadOptions & { file: string }, advance) => readDataset(file, options, advance),
);
