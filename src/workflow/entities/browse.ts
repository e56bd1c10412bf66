// The entities of a result, a page at a time, for the cluster browsers.

import { indexesWhere } from "../../engine/columns/arrays.ts";
import { cellOf } from "../../engine/columns/dataset.ts";
import { countCodes } from "../../engine/columns/key.ts";
import { Linkage } from "../../engine/columns/linkage.ts";
import { laterRows } from "../../engine/entities/succession.ts";
import { weakestLinks } from "../../engine/entities/ids.ts";
import { memo } from "../../engine/memo.ts";
import { limitOf } from "../../engine/space/pair-list.ts";
import { stackedFilesOf } from "../data/stacked-files.ts";
import { searchRows } from "../overview/search.ts";
import { Project } from "../project/project.ts";
import { shownColumns } from "../review/pair-view.ts";
import { type Entities, entitiesOf, membersOf, originsOf } from "./entities.ts";
import { fileLettersOf } from "./merge-rule.ts";
import { telling } from "./telling.ts";

export const CLUSTER_ORDERS = ["size", "weakest"] as const;

export interface ClusterQuery {
  order: (typeof CLUSTER_ORDERS)[number];
  /** Each word must be in some record, or be the entity's id. Only a search lists single records. */
  search: string;
}

export interface ClusterRecord {
  /** Its number among the records of all the files. */
  record: number;
  /** Its file, if there are several, and its key. */
  label: string;
  values: string[];
  /** Whether each value is another than the usual one of the cluster. An empty one is not. */
  differs: boolean[];
}

export interface Cluster {
  id: number;
  size: number;
  /** The probability of the weakest link that holds it together; null for a single record. */
  weakest: number | null;
  records: ClusterRecord[];
  /** The commonest value of each column. */
  usual: string[];
}

export interface ClusterSize {
  size: number;
  entities: number;
}

export interface ClusterPage {
  columns: string[];
  total: number;
  from: number;
  clusters: Cluster[];
}

/** The characters of a value that are shown. */
const LONGEST = 200;

const weakestOf = memo(({ whole: { linkage, matches }, lowest }: Entities): Float64Array => {
  const offset = linkage.deduplicate ? 0 : linkage.a.keys.length;
  return weakestLinks(
    lowest,
    { a: matches.a, b: matches.b.map((row) => row + offset) },
    matches.p.map((p) => p || 0),
  );
});

const lastList = memo<Entities, { key?: string; list?: Int32Array }>(() => ({}));

/** The clusters that a query finds, in its order, by their places in `membersOf`. */
function listOf(entities: Entities, { order, search }: ClusterQuery): Int32Array {
  const known = lastList(entities);
  const key = JSON.stringify([order, search]);
  if (known.list && known.key === key) return known.list;
  const { firsts, rows, starts } = membersOf(entities);
  const { linkage } = entities.whole;
  const countA = linkage.a.keys.length;
  const sizeOf = (cluster: number): number => starts[cluster + 1] - starts[cluster];
  const words = searchRows(linkage, search);
  const holds = (cluster: number, { a, b }: (typeof words)[number]): boolean => {
    for (let i = starts[cluster]; i < starts[cluster + 1]; i++)
      if (rows[i] < countA ? a[rows[i]] : b[rows[i] - countA]) return true;
    return false;
  };
  const isNamed = (cluster: number): boolean => entities.ids[firsts[cluster]] === Number(search);
  const weakest = weakestOf(entities);
  const found = indexesWhere(firsts.length, (cluster) =>
    words.length === 0
      ? sizeOf(cluster) > 1
      : isNamed(cluster) || words.every((word) => holds(cluster, word)),
  );
  const bySize = (x: number, y: number): number => sizeOf(y) - sizeOf(x);
  const byLink = (x: number, y: number): number => weakest[firsts[x]] - weakest[firsts[y]];
  const [first, second] = order === "size" ? [bySize, byLink] : [byLink, bySize];
  known.key = key;
  return (known.list = found.sort(
    (x, y) => Number(isNamed(y)) - Number(isNamed(x)) || first(x, y) || second(x, y) || x - y,
  ));
}

/** The commonest value that is not empty, and of several the first. */
function usualOf(values: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const value of values.filter(Boolean)) counts.set(value, 1 + (counts.get(value) ?? 0));
  return [...counts].sort(([, x], [, y]) => y - x)[0]?.[0] ?? "";
}

/** Names come first, as they tell a person most at a glance, and then the other compared columns. */
function columnsOf(project: Project, linkage: Linkage): ReturnType<typeof shownColumns> {
  const file = stackedFilesOf(project) ? linkage.a.columns[0].name : undefined;
  const order = telling(project);
  const rank = (name: string): number => (order.includes(name) ? order.indexOf(name) : order.length);
  return shownColumns(linkage, project.data.truth)
    .filter(
      ({ name }, i, all) =>
        name !== file && (!linkage.deduplicate || all.findIndex((other) => other.name === name) === i),
    )
    .sort((x, y) => rank(x.name) - rank(y.name));
}

const placesOf = memo((entities: Entities): Int32Array =>
  laterRows(membersOf(entities).firsts, entities.lowest.length),
);

/** `clusters` are places in `membersOf`. Of a larger one, the first `mostRecords` are given. */
function describe(
  project: Project,
  entities: Entities,
  clusters: Int32Array,
  mostRecords: number,
): Pick<ClusterPage, "columns" | "clusters"> {
  const { firsts, rows, starts } = membersOf(entities);
  const { linkage } = entities.whole;
  const columns = columnsOf(project, linkage);
  const several = fileLettersOf(project).length > 1;
  const { file, keys } = originsOf(project, linkage);
  const valuesOf = (record: number): string[] => {
    const [side, row] =
      record < linkage.a.keys.length
        ? (["a", record] as const)
        : (["b", record - linkage.a.keys.length] as const);
    return columns.map(({ [side]: column }) => (column ? cellOf(column, row).slice(0, LONGEST) : ""));
  };
  return {
    columns: columns.map(({ name }) => name),
    clusters: Array.from(clusters, (cluster): Cluster => {
      const members = rows.subarray(starts[cluster], starts[cluster + 1]);
      const shown = Array.from(members.subarray(0, mostRecords), (record) => ({
        record,
        values: valuesOf(record),
      }));
      const usual = columns.map((_, i) => usualOf(shown.map(({ values }) => values[i])));
      return {
        id: entities.ids[firsts[cluster]],
        size: members.length,
        weakest: members.length > 1 ? weakestOf(entities)[firsts[cluster]] : null,
        usual,
        records: shown.map(({ record, values }) => ({
          record,
          label: `${several ? `${cellOf(file, record)} ` : ""}${keys[record]}`,
          values,
          differs: values.map((value, i) => value !== "" && value !== usual[i]),
        })),
      };
    }),
  };
}

/** Past the end it gives the last page. */
export async function clusterPage(
  project: Project,
  query: ClusterQuery,
  first: number,
  count: number,
  mostRecords: number,
): Promise<ClusterPage> {
  const entities = await entitiesOf(project);
  const list = listOf(entities, query);
  const from = first < list.length ? first : count * Math.floor(Math.max(0, list.length - 1) / count);
  return {
    total: list.length,
    from,
    ...describe(project, entities, list.subarray(from, from + count), mostRecords),
  };
}

/** The cluster that holds a record. */
export async function clusterAround(project: Project, record: number, mostRecords: number): Promise<Cluster> {
  const entities = await entitiesOf(project);
  return describe(project, entities, Int32Array.of(placesOf(entities)[entities.lowest[record]]), mostRecords)
    .clusters[0];
}

/** How many entities there are of each size, from the smallest. None before there is a result. */
export async function clusterSizes(project: Project): Promise<ClusterSize[]> {
  if (!project.has("result")) return [];
  const { lowest } = await entitiesOf(project);
  const sizes = countCodes(lowest, lowest.length);
  return [...countCodes(sizes, limitOf(sizes)).entries()].flatMap(([size, entities]) =>
    size > 0 && entities > 0 ? { size, entities } : [],
  );
}
