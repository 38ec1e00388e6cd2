import type { Database } from "./client/database.ts";
import { openThrough, type OpenOptions } from "./client/open.ts";
import { startWorker } from "./client/start-worker.ts";
import { linkToWorker } from "./client/worker-link.ts";

export * from "./client/api.ts";

/** Loads another entry of the package unseen by bundlers, which would add the engine to every app. */
function importEntry(path: string): Promise<{ open: typeof open }> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ path);
}

/**
 * Opens a database in a worker of its own, and creates it if it is new.
 *
 * @example
 * const db = await open("notes", { collections: { notes: {}, links: { type: "edge" } } });
 */
export function open(name: string, options: OpenOptions = {}): Promise<Database> {
  const { worker = startWorker } = options;
  const openInWorker = (): Promise<Database> =>
    openThrough(() => linkToWorker(typeof worker === "function" ? worker : () => worker), name, options);
  // Under jsdom a test runner picks this entry, yet has no workers.
  if (typeof Worker === "undefined" && options.storage === "memory" && !options.worker)
    return importEntry("./node.js").then((node) => node.open(name, options), openInWorker);
  return openInWorker();
}
