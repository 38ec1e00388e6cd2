import type { Database } from "./client/database.ts";
import { openThrough, type OpenOptions } from "./client/open.ts";
import { startWorker } from "./client/start-worker.ts";
import { linkToWorker } from "./client/worker-link.ts";

export * from "./client/api.ts";

/**
 * Opens a database in a worker of its own, and creates it if it is new.
 *
 * @example
 * const db = await open("notes", { collections: { notes: {}, links: { type: "edge" } } });
 */
export function open(name: string, options: OpenOptions = {}): Promise<Database> {
  const { worker = startWorker } = options;
  return openThrough(() => linkToWorker(typeof worker === "function" ? worker : () => worker), name, options);
}
