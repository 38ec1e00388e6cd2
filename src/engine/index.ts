import type { ShellCollection } from "./shell/collection.ts";
import { ShellDatabase, type DatabaseOptions } from "./shell/database.ts";
import type { AnyData } from "./shell/types.ts";

export { ArangoError, ErrorNum, isArangoError } from "../values/errors.ts";
export type { ShellCursor } from "./shell/cursor.ts";
export type { ShellDistanceQuery, ShellGeoQueries, ShellQuery } from "./shell/simple-query.ts";
export type { ShellStatement } from "./shell/statement.ts";
export type { ShellTransaction } from "./shell/transactions.ts";
export type { Document, Edge, Example, WriteResult } from "./shell/types.ts";
export type { DatabaseOptions, ShellCollection };

/** The shell's `db`. `Collections` gives the type of the documents for each `db.NAME`. */
export type Shell<Collections extends Record<keyof Collections, object> = Record<string, AnyData>> =
  ShellDatabase & { readonly [Name in keyof Collections]: ShellCollection<Collections[Name]> };

/**
 * Makes an empty database in the calling thread's memory, with the synchronous methods of the ArangoDB shell.
 *
 * @example
 * const db = createDatabase<{ users: { name: string } }>();
 * db._create("users");
 * db.users.save({ name: "Ada" });
 */
export function createDatabase<
  Collections extends Record<keyof Collections, object> = Record<string, AnyData>,
>(options: DatabaseOptions = {}): Shell<Collections> {
  return new ShellDatabase(options) as Shell<Collections>;
}
