import { declarationsOf, setupOperations } from "../engine/operations/setup.ts";
import { GRAPHS_COLLECTION } from "../store/graphs.ts";
import type { Transaction } from "../store/transaction.ts";
import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import type { ValueObject } from "../values/value.ts";
import { DumpReader } from "./dump-reader.ts";
import { dumpCollection, type DumpedCollection } from "./dump.ts";
import type { Transact } from "./import-file.ts";
import { Meter } from "./meter.ts";
import { checkOptions, RESTORE_RULES } from "./options.ts";
import { storeDump } from "./store-dump.ts";
import type { RestoreOptions, RestoreResult } from "./types.ts";

/** An empty database in memory, in which the app's `upgrade` meets nothing but the dump. */
export interface Workbench {
  readonly transact: Transact;
  /** Has the app run its `upgrade` on it. */
  upgrade(oldVersion: number): Promise<void>;
  stop(): void;
}

/** What `open` was told by the app that restores. */
export interface App {
  readonly version?: number | undefined;
  readonly collections?: ValueObject | undefined;
  /** The restore is a step of an `upgrade`, which sees to versions itself. */
  readonly isUpgrading?: boolean | undefined;
  /** Given if the app has an `upgrade`. */
  readonly openWorkbench?: (() => Promise<Workbench>) | undefined;
}

interface Incoming extends DumpedCollection {
  /** An empty collection that the dump does not have, and that must replace nothing. */
  readonly isOnlyIfMissing?: boolean;
}

function setVersion(database: Transaction, appVersion: number): void {
  database.setCatalog({ ...database.store.catalog, appVersion });
}

/** The dump's own version wins, so that an app can pass one for whichever of its dumps have none. */
function chooseVersion(
  own: number | undefined,
  given: number | undefined,
  notes: string[],
): number | undefined {
  if (!own) return given ?? own;
  if (given !== undefined && given !== own)
    notes.push(`the dump says that it is of version ${own}, so the version option was not used`);
  return own;
}

/** The dump as it would be had the app opened it. Indexes and schemas follow in the real database. */
async function upgraded(
  workbench: Workbench,
  dumped: readonly DumpedCollection[],
  oldVersion: number,
  declared: ValueObject,
  notes: string[],
): Promise<Incoming[]> {
  try {
    const dumpedIds = await workbench.transact(function* (context) {
      const { database } = context;
      const stored = yield* storeDump(database, dumped, { overwrite: false, declarations: [], notes: [] });
      const ids = stored.collections.map(({ name }) => database.collection(name).definition.id);
      setVersion(database, oldVersion);
      setupOperations.createMissingCollections(context, declared);
      notes.push(...stored.notes);
      return ids;
    });
    await workbench.upgrade(oldVersion);
    return await workbench.transact((context) =>
      context.database.listCollections().map(({ id, name }) => {
        const collection = dumpCollection(context, name);
        const isDumped = dumpedIds.includes(id) || dumped.some((other) => other.name === name);
        return { ...collection, isOnlyIfMissing: !isDumped && collection.documents.length === 0 };
      }),
    );
  } finally {
    workbench.stop();
  }
}

/** Without the app's code nothing can be upgraded, so data of two versions must not meet. */
function takeVersion(database: Transaction, version: number): void {
  const { appVersion } = database.store.catalog;
  if (version === appVersion) return;
  const hasDocuments = database
    .listCollections()
    .some(({ name }) => name !== GRAPHS_COLLECTION && database.collection(name).count() > 0);
  if (!hasDocuments) return setVersion(database, version);
  throw new ArangoError(
    ErrorNum.incompatibleVersion,
    `the dump is of version ${version} and the data in "${database.databaseName}" of version ${appVersion}, so nothing ` +
      "was restored. Restore it into an empty database, or from the app, opened with its version and upgrade",
  );
}

/** Reads the whole dump, has it upgraded if it is older than the app, and then stores it in one commit. */
export async function restore(
  transact: Transact,
  dump: unknown,
  options: RestoreOptions,
  app: App = {},
): Promise<RestoreResult> {
  const files: unknown[] = Array.isArray(dump) ? dump : [dump];
  if (!files.every((file) => file instanceof Blob))
    throw badParameter("pass a dump as a zip Blob, or as its Files");
  checkOptions(options, RESTORE_RULES);
  const meter = new Meter(
    files.reduce((total, { size }) => total + size, 0),
    options,
  );
  const reader = new DumpReader(meter);
  const { notes } = reader;
  const dumped = await reader.read(files);
  const version = chooseVersion(dumped.version, options.version, notes);
  const declared = app.collections ?? {};
  let incoming: readonly Incoming[] = dumped.collections;
  if (version !== undefined && app.version !== undefined && version !== app.version) {
    if (version > app.version) {
      throw new ArangoError(
        ErrorNum.incompatibleVersion,
        `the dump is of version ${version}, but this code expects ${app.version}, so nothing was restored; ` +
          "restore it with the newer app",
      );
    }
    if (app.isUpgrading)
      notes.push(`the dump is of version ${version}, and is left to the upgrade under way`);
    else if (app.openWorkbench) {
      incoming = await upgraded(await app.openWorkbench(), incoming, version, declared, notes);
      notes.push(`upgraded the dump from version ${version} to ${app.version}`);
    }
  }
  await meter.beginWriting();
  return transact(({ database }) => {
    const { appVersion } = database.store.catalog;
    const allNotes = [...notes];
    if (version !== undefined && app.version === undefined) takeVersion(database, version);
    if (version === undefined && appVersion > 0 && !app.isUpgrading) {
      allNotes.push(
        `the dump has no version, so it was taken to be of version ${appVersion} and not upgraded; ` +
          "the version option supplies one",
      );
    }
    return storeDump(
      database,
      incoming.filter(({ name, isOnlyIfMissing }) => !(isOnlyIfMissing && database.findCollection(name))),
      { overwrite: options.overwrite === true, declarations: declarationsOf(declared), notes: allNotes },
    );
  });
}
