import type { Database } from "./client/database.ts";
import { linkToLocalEngine } from "./client/local-link.ts";
import { openThrough, type OpenOptions } from "./client/open.ts";

export * from "./client/api.ts";

/**
 * Opens a database in the calling thread. Node has no IndexedDB, so pass `{ storage: "memory" }`.
 *
 * @example
 * const db = await open("test", { storage: "memory", collections: { notes: {} } });
 */
export function open(name: string, options: OpenOptions = {}): Promise<Database> {
  return openThrough(linkToLocalEngine, name, options);
}
