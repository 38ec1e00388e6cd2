import { badParameter, fromErrorData, isArangoError, type ErrorData } from "../values/errors.ts";
import { fromInput } from "../values/from-input.ts";
import type { ValueObject } from "../values/value.ts";
import { LinkConnection, type Connection } from "./connection.ts";
import { Database, storageManager } from "./database.ts";
import type { Link } from "./link.ts";
import type { CreateCollectionOptions, IndexOptions } from "./types.ts";
import { extendStack } from "./origin.ts";
import { followPageLifecycle } from "./page-lifecycle.ts";
import type { Setup } from "./restore.ts";
import { upgradeTo } from "./upgrade.ts";

export interface OpenOptions {
  /** Collections and indexes to create where they are missing. */
  readonly collections?: Readonly<
    Record<string, CreateCollectionOptions & { readonly indexes?: readonly IndexOptions[] }>
  >;
  /** `memory` stores nothing, and also works in Node. Default: `indexeddb`. */
  readonly storage?: "indexeddb" | "memory";
  /** The version of the app's data, a whole number from 1. Code with a lower one than the stored is refused. */
  readonly version?: number;
  /**
   * Brings data of `oldVersion` (0 for a new database) up to `version`. All that it does is stored in one
   * commit, or nothing is. Missing `collections` are created before it, and their indexes after it.
   * `restore` also runs it on an older dump, with a `db` that holds only that dump.
   */
  readonly upgrade?: (db: Database, oldVersion: number) => unknown;
  /** Asks the browser not to evict this origin's data. `db.storage()` tells whether it agreed. */
  readonly persist?: boolean;
  /** Reduces damaged collections to what is intact, and lists them in `db.salvaged`. */
  readonly salvage?: boolean;
  /** An app's own worker, built on `zutano/worker`. Closing the database ends it. Not used in Node. */
  readonly worker?: Worker | (() => Worker);
}

function checkOptions(name: string, { storage = "indexeddb", version, upgrade }: OpenOptions): void {
  if (typeof name !== "string" || name === "")
    throw badParameter("open() needs the database's name, a string");
  if (storage !== "indexeddb" && storage !== "memory")
    throw badParameter('storage must be "indexeddb" or "memory"');
  if (version === undefined ? upgrade : !(Number.isSafeInteger(version) && version > 0)) {
    throw badParameter("version must be a whole number from 1, and upgrade needs one");
  }
}

const KNOWN_OPTIONS: Record<keyof OpenOptions, true> = {
  collections: true,
  storage: true,
  version: true,
  upgrade: true,
  persist: true,
  salvage: true,
  worker: true,
};

const warned = new Set<string>();

/** Programs that pass an unknown option have always run, so it is no error. */
async function warnOfUnknownOptions(connection: Connection, options: OpenOptions): Promise<void> {
  const warnings = await connection
    .call("describeUnknownOptions", Object.keys(options), Object.keys(KNOWN_OPTIONS), options.collections)
    .catch(() => []);
  for (const warning of warnings) {
    // oxlint-disable-next-line no-console -- there is no other way to the developer
    if (!warned.has(warning)) console.warn(`Zutano: ${warning}`);
    warned.add(warning);
  }
}

async function prepare(
  db: Database,
  connection: Connection,
  storedVersion: number,
  options: OpenOptions,
): Promise<void> {
  const { collections, version = 0, upgrade } = options;
  if (options.salvage) db.salvaged.push(...(await connection.call("salvage")));
  if (storedVersion < version) {
    await upgradeTo(version, connection, db.name, async (oldVersion) => {
      // Indexes and schemas come last, since the old data may not fit them yet.
      if (collections) await connection.call("createMissingCollections", collections);
      await upgrade?.(db, oldVersion);
      if (collections) await connection.call("ensureCollections", collections);
    });
  }
  if (collections) await connection.call("ensureCollections", collections);
}

export async function openThrough(
  createLink: () => Promise<Link>,
  name: string,
  options: OpenOptions,
): Promise<Database> {
  checkOptions(name, options);
  const trace = new Error();
  try {
    return await connect(createLink, name, options);
  } catch (error) {
    throw isArangoError(error) ? extendStack(error, "The database was opened", trace) : error;
  }
}

async function connect(
  createLink: () => Promise<Link>,
  name: string,
  options: OpenOptions,
): Promise<Database> {
  const link = await createLink();
  const connection = new LinkConnection(link);
  try {
    const opening = link.endpoint.open(name, { storage: options.storage, version: options.version });
    const opened = await Promise.race([opening, connection.closed.then((cause) => cause?.toJSON())]);
    if (typeof opened !== "number") throw fromErrorData(opened as ErrorData);
    if (typeof document === "object" && options.storage !== "memory") followPageLifecycle(connection, link);
    const { version, upgrade } = options;
    const setup: Setup = {
      app: { version, isUpgrading: version !== undefined },
      upgrade: (scratch, oldVersion) =>
        upgrade?.(new Database(scratch, name, { app: { version, isUpgrading: true } }), oldVersion),
    };
    const db = new Database(connection, name, setup);
    await Promise.all([warnOfUnknownOptions(connection, options), prepare(db, connection, opened, options)]);
    const collections = fromInput(options.collections || {}, "collections") as ValueObject;
    setup.app = { version, collections, hasUpgrade: Boolean(upgrade) };
    // Not awaited, since a browser may ask the user first.
    if (options.persist)
      storageManager()
        ?.persist?.()
        .catch(() => undefined);
    return db;
  } catch (error) {
    await connection.close(true);
    throw error;
  }
}
