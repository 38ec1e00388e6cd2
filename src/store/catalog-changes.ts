import { isSameIndex, parseIndexDefinition } from "../indexes/definitions.ts";
import type { IndexDefinition } from "../indexes/index.ts";
import { limitsKeyCount } from "../indexes/unique-keys.ts";
import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import type { Value, ValueObject } from "../values/value.ts";
import { checkCollectionName, defineCollection, isSystemName, type CollectionDefinition } from "./catalog.ts";
import { DocumentTable } from "./document-table.ts";
import { isLedgerName } from "./sync-records.ts";
import { ledgersOf, resetTracking } from "./tracking.ts";
import type { Transaction } from "./transaction.ts";
import { checkUnique } from "./uniqueness.ts";

function takeId(transaction: Transaction): void {
  const { catalog } = transaction.store;
  transaction.setCatalog({ ...catalog, nextId: catalog.nextId + 1 });
}

function requireFreeName(transaction: Transaction, name: string): void {
  if (transaction.store.findDefinition(name)) {
    throw new ArangoError(ErrorNum.duplicateName, `duplicate name: there is already a collection "${name}"`);
  }
}

function requireNoLedger({ name }: CollectionDefinition): void {
  if (isLedgerName(name))
    throw new ArangoError(ErrorNum.forbidden, `"${name}" belongs to sync; use unsync()`);
}

export function redefineCollection(
  transaction: Transaction,
  changed: CollectionDefinition,
): CollectionDefinition {
  const { catalog } = transaction.store;
  const collections = catalog.collections.map((collection) =>
    collection.id === changed.id ? changed : collection,
  );
  transaction.setCatalog({ ...catalog, collections });
  return changed;
}

export function createCollection(
  transaction: Transaction,
  name: string,
  options: ValueObject,
): CollectionDefinition {
  const { catalog } = transaction.store;
  const collection = defineCollection(String(catalog.nextId), name, options);
  requireFreeName(transaction, name);
  transaction.setCatalog({ ...catalog, collections: [...catalog.collections, collection] });
  takeId(transaction);
  transaction.setTable(collection.id, new DocumentTable());
  return collection;
}

export function dropCollection(transaction: Transaction, collection: CollectionDefinition): void {
  requireNoLedger(collection);
  dropLedgers(transaction, collection);
  discard(transaction, collection);
}

export function dropLedgers(transaction: Transaction, collection: CollectionDefinition): void {
  for (const ledger of ledgersOf(transaction, collection)) discard(transaction, ledger);
}

/** Documents that are about to be given up are loaded only for the snapshots that may still read them. */
function loadForSnapshots({ store }: Transaction, collection: CollectionDefinition): void {
  if (store.snapshotCount > 0) store.tableEvenIfDamaged(collection);
}

function discard(transaction: Transaction, collection: CollectionDefinition): void {
  const { catalog } = transaction.store;
  loadForSnapshots(transaction, collection);
  transaction.setCatalog({
    ...catalog,
    collections: catalog.collections.filter(({ id }) => id !== collection.id),
  });
  transaction.setTable(collection.id, undefined);
}

export function renameCollection(
  transaction: Transaction,
  collection: CollectionDefinition,
  name: string,
): CollectionDefinition {
  if (name === collection.name) return collection;
  if (isSystemName(collection.name)) {
    throw new ArangoError(ErrorNum.forbidden, `system collection "${collection.name}" cannot be renamed`);
  }
  if (collection.isTracked) {
    throw new ArangoError(
      ErrorNum.forbidden,
      `collection "${collection.name}" is synced under that name; call unsync() before renaming it`,
    );
  }
  checkCollectionName(name, false);
  requireFreeName(transaction, name);
  const table = transaction.store.table(collection);
  transaction.setTable(
    collection.id,
    table.derive((document) => ({ ...document, _id: `${name}/${document._key}` })),
  );
  return redefineCollection(transaction, { ...collection, name });
}

export function truncateCollection(transaction: Transaction, collection: CollectionDefinition): void {
  requireNoLedger(collection);
  if (!transaction.isExplicit && !collection.isTracked) {
    loadForSnapshots(transaction, collection);
    const empty = new DocumentTable();
    empty.lastKey = transaction.store.lastKey(collection);
    transaction.setTable(collection.id, empty);
    return;
  }
  const keys: string[] = [];
  transaction.viewOf(collection).scan(({ _key }) => keys.push(_key) > 0);
  for (const key of keys) transaction.write(collection, key, undefined);
}

/** Accepts the intact documents of a damaged collection as its content. Returns what was wrong. */
export function salvageCollection(
  transaction: Transaction,
  collection: CollectionDefinition,
): string | undefined {
  const table = transaction.store.tableEvenIfDamaged(collection);
  const damage = [collection, ...ledgersOf(transaction, collection)]
    .map((part) => transaction.store.tableEvenIfDamaged(part).damage)
    .find((found) => found !== undefined);
  if (damage === undefined) return undefined;
  // After a lost removal a key can fill two slots; the table knows the later one.
  const intact = table.derive((document, slot) =>
    table.slotOf(document._key) === slot ? document : undefined,
  );
  transaction.setTable(collection.id, intact);
  // What was lost must come back from the server, and not be sent there as removals.
  if (collection.isTracked) resetTracking(transaction, collection);
  return damage;
}

export function ensureIndex(
  transaction: Transaction,
  collection: CollectionDefinition,
  options: Value,
): { readonly index: IndexDefinition; readonly isNewlyCreated: boolean } {
  const index = parseIndexDefinition(options, String(transaction.store.catalog.nextId));
  const same = collection.indexes.find((existing) => isSameIndex(existing, index));
  if (same) return { index: same, isNewlyCreated: false };
  if (collection.indexes.some(({ name }) => name === index.name)) {
    throw new ArangoError(
      ErrorNum.duplicateName,
      `duplicate name: collection "${collection.name}" already has another index "${index.name}"`,
    );
  }
  if (index.type === "ttl" && collection.indexes.some(({ type }) => type === "ttl")) {
    throw badParameter(`collection "${collection.name}" already has a ttl index; drop that one first`);
  }
  takeId(transaction);
  redefineCollection(transaction, { ...collection, indexes: [...collection.indexes, index] });
  if (index.unique || limitsKeyCount(index)) {
    const table = transaction.store.table(collection);
    table.forEach((document) => checkUnique(table, [index], document));
  }
  return { index, isNewlyCreated: true };
}

export function dropIndex(
  transaction: Transaction,
  collection: CollectionDefinition,
  index: IndexDefinition,
): void {
  if (index.type === "primary" || index.type === "edge") {
    throw new ArangoError(ErrorNum.forbidden, `the ${index.type} index cannot be dropped`);
  }
  redefineCollection(transaction, {
    ...collection,
    indexes: collection.indexes.filter(({ id }) => id !== index.id),
  });
}
