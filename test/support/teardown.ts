/** Importing this module makes each test end with an integrity check of the databases that it wrote to. */
import { afterAll, beforeEach, onTestFinished, vi } from "vitest";
import { storageName } from "../../src/persistence/databases.ts";
import { Replica } from "../../src/persistence/replica.ts";
import { Storage } from "../../src/persistence/storage.ts";
import { Store } from "../../src/store/store.ts";
import { ArangoError, ErrorNum } from "../../src/values/errors.ts";
import { checkStore, compareWithStored } from "./integrity.ts";

const written = new Set<Store>();
/** Reads build indexes and columns too. A database that many tests only read is checked once, after the last. */
const read = new Set<Store>();
const storages = new Map<Store, Storage>();
const replicas = new WeakMap<Store, Replica>();
let isSkipped = false;

// Not spies, which tests may restore.
const [{ commit, adopt }, openStorage, openReplica] = [Store.prototype, Storage.open, Replica.open];
Store.prototype.commit = function (transaction) {
  (transaction.changes.length > 0 ? written : read).add(this);
  return commit.call(this, transaction);
};
Store.prototype.adopt = function (...args) {
  written.add(this);
  return adopt.apply(this, args);
};
Storage.open = async (store, ...rest) => {
  const storage = await openStorage.call(Storage, store, ...rest);
  storages.set(store, storage);
  return storage;
};
Replica.open = async (store, ...rest) => {
  const replica = await openReplica.call(Replica, store, ...rest);
  replicas.set(store, replica);
  return replica;
};

/** For a test that damages a database on purpose, and leaves it so. */
export function skipIntegrityCheck(): void {
  isSkipped = true;
}

function pointInHistory(store: Store): string {
  const { manifest, stamp, tail } = replicas.get(store);
  return `${manifest.databaseId} ${stamp} ${tail.sequence}`;
}

/** Opens the stored database afresh, and compares it with those of the stores that are not behind it. */
async function checkStored(name: string, stores: readonly Store[]): Promise<void> {
  const databases = await indexedDB.databases();
  if (!databases.some((database) => database.name === storageName(name))) return;
  const fresh = new Store(name);
  const storage: Storage = await openStorage.call(Storage, fresh, { interrupted() {}, lost() {} });
  try {
    for (const { id } of fresh.catalog.collections) await storage.load(id);
    checkStore(fresh);
    for (const store of stores) {
      const { committed, stored } = storages.get(store);
      if (committed === stored && pointInHistory(store) === pointInHistory(fresh))
        compareWithStored(store, fresh);
    }
  } finally {
    storage.close(new ArangoError(ErrorNum.shuttingDown, "checked"));
  }
}

/** Checks the databases that were written, or opened from storage, since the last check. */
export async function checkIntegrity(): Promise<void> {
  try {
    if (isSkipped) return;
    written.forEach(checkStore);
    const stores = [...storages.keys()];
    if (stores.length > 0) vi.useRealTimers();
    for (const name of new Set(stores.map((store) => store.name))) {
      await checkStored(
        name,
        stores.filter((store) => store.name === name),
      );
    }
  } finally {
    for (const store of written) read.delete(store);
    written.clear();
    storages.clear();
    isSkipped = false;
  }
}

// Registered first, so that it runs after the test's own clean-up has closed its databases.
beforeEach(() => onTestFinished(checkIntegrity));
afterAll(() => read.forEach(checkStore));
