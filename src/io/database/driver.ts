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

/** An open connection, inside one read-only transaction. */
export interface Session {
  /** The table's column names, or undefined if there is no such table. */
  columns(name: TableName): Promise<string[] | undefined>;
  primaryKey(name: TableName): Promise<string[]>;
  /** All columns, as exact text, a few rows at a time. */
  rows(name: TableName, orderBy: readonly string[]): AsyncIterable<TextRows>;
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
