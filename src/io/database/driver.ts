/** Where a database is. The password is kept apart, so that this can be stored. */
export interface Server {
  host: string;
  port: number;
  /** For Oracle, the service name. */
  database: string;
  user: string;
  /** Whether to encrypt the connection and verify the server's certificate. */
  tls?: boolean;
}

/** A table's name as the catalog spells it. */
export interface TableName {
  schema?: string;
  table: string;
}

/** NULL is the empty string. */
export type TextRows = string[][];

/** As much of a table or view as the user may read. */
export interface Table {
  /** The values of a `binary` column arrive as `encodeBytes` writes them. */
  columns: { name: string; binary: boolean }[];
  /** Set if the user may read some columns only. Unless `complete`, there may be others that the server hides. */
  withheld?: { names: string[]; complete: boolean };
  /** The primary key. Empty if there is none, or if the user may not read all of it. */
  key: string[];
  /** Exact text, in the order of the key, a few rows at a time. */
  rows(): AsyncIterable<TextRows>;
}

/** An open connection, inside one read-only transaction. */
export interface Session {
  /** What the user should know about the connection. */
  notes?: string[];
  /** Undefined if there is no such table, or the user may read none of its columns. */
  find(name: TableName): Promise<Table | undefined>;
  /** Never fails, and does not wait for rows that are still on their way. */
  close(): Promise<void>;
}

export type Connect = (server: Server, password: string) => Promise<Session>;

export const CONNECT_SECONDS = 15;
export const KEEP_ALIVE_SECONDS = 60;
export const FETCH_ROWS = 2000;

export const doubleQuoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export function qualified({ schema, table }: TableName, quote: (name: string) => string): string {
  return schema === undefined ? quote(table) : `${quote(schema)}.${quote(table)}`;
}

/** A table cannot be sorted by a column that the user may not read. */
export const readableKey = (key: string[], readable: readonly string[]): string[] =>
  key.every((column) => readable.includes(column)) ? key : [];

export function selectAll(
  name: TableName,
  orderBy: readonly string[],
  quote: (name: string) => string,
  list = "*",
): string {
  const order = orderBy.map((column) => `t.${quote(column)}`).join(", ");
  return `SELECT ${list} FROM ${qualified(name, quote)} t${order && ` ORDER BY ${order}`}`;
}

export const codeOf = (error: unknown): string => String((error as { code?: unknown }).code ?? "");
