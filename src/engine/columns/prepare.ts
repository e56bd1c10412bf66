import { itemTask, mapItems, type WorkerPool } from "../worker-pool.ts";
import { joinColumns, type Linkage } from "./linkage.ts";

/** From this many records, work on a column is worth sending to another thread. */
export const MANY_RECORDS = 100_000;

export const joinTask = itemTask("join columns", (columns: Parameters<typeof joinColumns>, advance) => {
  advance(1);
  return joinColumns(...columns);
});

/** Makes several variables of a linkage at once, where `linkage.variable` would make them one by one. */
export async function prepareVariables(
  linkage: Linkage,
  names: readonly string[],
  pool: WorkerPool,
): Promise<void> {
  const size = (name: string): number => linkage.column("a", name).dictionary.size;
  const wanted = [...new Set(names)]
    .filter((name) => !linkage.variables.has(name))
    .sort((x, y) => size(y) - size(x));
  if (wanted.length < 2 || linkage.a.keys.length < MANY_RECORDS) return;
  const items = wanted.map((name) => linkage.ingredients(name));
  const variables = await mapItems(pool, joinTask, items, {
    label: "Preparing variables",
    total: items.length,
    large: true,
  });
  for (const variable of variables) linkage.variables.set(variable.name, variable);
}
