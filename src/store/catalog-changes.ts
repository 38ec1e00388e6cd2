import { isSameIndex, parseIndexDefinition } from "../indexes/definitions.ts";
import type { IndexDefinition } from "../indexes/index.ts";
import { isBuiltIn, kindOf, requireKind } from "../indexes/kinds.ts";
import { limitsKeyCount } from "../indexes/unique-keys.ts";
import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import type { Task } from "../values/task.ts";
import type { StoredDocument, Value, ValueObject } from "../values/value.ts";
import { checkCollectionName, defineCollection, isSystemName, type CollectionDefinition } from "./catalog.ts";
import { CHUNK_SIZE } from "./chunk.ts";
import { requireValidator } from "./document-rules.ts";
import { DocumentTable } from "./document-table.ts";
import { SlotTable } from "./slot-table.ts";
import { isLedgerName, ledgerName, LEDGERS } from "./sync-records.ts";
import { checkUnique } from "./uniqueness.ts";
import type { Writer } from "./writer.ts";

export interface EnsuredIndex {
  readonly index: IndexDefinition;
  readonly isNewlyCreated: boolean;
}

function takeId(writer: Writer): void {
  const { catalog } = writer.store;
  writer.setCatalog({ ...catalog, nextId: catalog.nextId + 1 });
}

function requireFreeName(writer: Writer, name: string): void {
  if (writer.store.findDefinition(name)) {
    throw new ArangoError(ErrorNum.duplicateName, `duplicate name: there is already a collection "${name}"`);
  }
}

function requireNoLedger({ name }: CollectionDefinition): void {
  if (isLedgerName(name))
    throw new ArangoError(ErrorNum.forbidden, `"${name}" belongs to sync; use unsync()`);
}

function checkRule({ parts }: Writer, { name, schema }: CollectionDefinition): void {
  if (schema) requireValidator(parts.schemas, name).checkRule(schema);
}

export function redefineCollection(writer: Writer, changed: CollectionDefinition): CollectionDefinition {
  const { catalog } = writer.store;
  const before = catalog.collections.find(({ id }) => id === changed.id);
  if (JSON.stringify(changed.schema) !== JSON.stringify(before?.schema)) checkRule(writer, changed);
  const collections = catalog.collections.map((collection) =>
    collection.id === changed.id ? changed : collection,
  );
  writer.setCatalog({ ...catalog, collections });
  return changed;
}

export function createCollection(writer: Writer, name: string, options: ValueObject): CollectionDefinition {
  const { catalog } = writer.store;
  const collection = defineCollection(String(catalog.nextId), name, options);
  checkRule(writer, collection);
  requireFreeName(writer, name);
  writer.setCatalog({ ...catalog, collections: [...catalog.collections, collection] });
  takeId(writer);
  writer.setTable(collection.id, new DocumentTable());
  return collection;
}

export function dropCollection(writer: Writer, collection: CollectionDefinition): void {
  requireNoLedger(collection);
  dropLedgers(writer, collection);
  discard(writer, collection);
}

/** Those ledgers of a collection that exist. */
export function ledgersOf({ store }: Writer, { id }: CollectionDefinition): CollectionDefinition[] {
  return LEDGERS.flatMap((ledger) => store.findDefinition(ledgerName(id, ledger)) ?? []);
}

export function dropLedgers(writer: Writer, collection: CollectionDefinition): void {
  for (const ledger of ledgersOf(writer, collection)) discard(writer, ledger);
}

/** Documents that are about to be given up are loaded only for the frozen states that may still read them. */
function loadForKeepers({ store }: Writer, collection: CollectionDefinition): void {
  if (store.keepers.size > 0) store.tableEvenIfDamaged(collection);
}

function discard(writer: Writer, collection: CollectionDefinition): void {
  const { catalog } = writer.store;
  loadForKeepers(writer, collection);
  writer.setCatalog({
    ...catalog,
    collections: catalog.collections.filter(({ id }) => id !== collection.id),
  });
  writer.setTable(collection.id, undefined);
}

export function renameCollection(
  writer: Writer,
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
  requireFreeName(writer, name);
  const table = writer.store.table(collection);
  writer.setTable(
    collection.id,
    table.derive((document) => ({ ...document, _id: `${name}/${document._key}` })),
  );
  return redefineCollection(writer, { ...collection, name });
}

export function truncateCollection(writer: Writer, collection: CollectionDefinition): void {
  requireNoLedger(collection);
  if (!writer.isExplicit && !collection.isTracked) {
    loadForKeepers(writer, collection);
    const empty = new DocumentTable();
    empty.lastKey = writer.store.lastKey(collection);
    writer.setTable(collection.id, empty);
    return;
  }
  const keys: string[] = [];
  writer.store.table(collection).scan(({ _key }) => keys.push(_key) > 0);
  for (const key of keys) writer.write(collection, key, undefined);
}

/** Accepts the intact documents of a damaged collection as its content. Returns what was wrong. */
export function salvageCollection(writer: Writer, collection: CollectionDefinition): string | undefined {
  const table = writer.store.tableEvenIfDamaged(collection);
  const damage = [collection, ...ledgersOf(writer, collection)]
    .map((part) => writer.store.tableEvenIfDamaged(part).damage)
    .find((found) => found !== undefined);
  if (damage === undefined) return undefined;
  // After a lost removal a key can fill two slots; the table knows the later one.
  const intact = table.derive((document, slot) =>
    table.slotOf(document._key) === slot ? document : undefined,
  );
  writer.setTable(collection.id, intact);
  // What was lost must come back from the server, and not be sent there as removals.
  if (collection.isTracked) writer.trackerOf(collection).reset(writer, collection);
  return damage;
}

/** Changes nothing until its last step. No other call may restructure the collection during its pauses. */
export function* ensureIndex(
  writer: Writer,
  collection: CollectionDefinition,
  options: Value,
): Task<EnsuredIndex> {
  const planned = planIndex(writer, collection, options);
  if (!planned.isNewlyCreated) return planned;
  writer.checkStructureMayChange();
  const { index } = planned;
  if (!index.unique && !limitsKeyCount(index)) return addIndex(writer, collection, options);
  const table = writer.store.table(collection);
  const check = (document: StoredDocument | undefined): void =>
    document && checkUnique(table, [index], document);
  // It notes what is written meanwhile, and keeps the table from freeing an index that the catalog lacks.
  const fork = new SlotTable(table);
  try {
    if (index.unique) yield* table.prepareIndex(index);
    for (let slot = 0; slot < fork.nextSlot; slot += CHUNK_SIZE) {
      table.forEach(check, slot, slot + CHUNK_SIZE);
      yield;
    }
    for (const slot of fork.changed) check(table.at(slot));
    return addIndex(writer, collection, options);
  } finally {
    fork.release();
  }
}

function planIndex({ store, parts }: Writer, collection: CollectionDefinition, options: Value): EnsuredIndex {
  const index = parseIndexDefinition(options, String(store.catalog.nextId));
  const same = collection.indexes.find((existing) => isSameIndex(existing, index));
  if (same) return { index: same, isNewlyCreated: false };
  requireKind(index, parts.features);
  if (collection.indexes.some(({ name }) => name === index.name)) {
    throw new ArangoError(
      ErrorNum.duplicateName,
      `duplicate name: collection "${collection.name}" already has another index "${index.name}"`,
    );
  }
  if (kindOf(index).isOnePerCollection && collection.indexes.some(({ type }) => type === index.type)) {
    throw badParameter(
      `collection "${collection.name}" already has a ${index.type} index; drop that one first`,
    );
  }
  return { index, isNewlyCreated: true };
}

/** Plans anew, since other calls may have taken ids meanwhile. */
function addIndex(writer: Writer, collection: CollectionDefinition, options: Value): EnsuredIndex {
  const planned = planIndex(writer, collection, options);
  takeId(writer);
  redefineCollection(writer, { ...collection, indexes: [...collection.indexes, planned.index] });
  return planned;
}

export function dropIndex(writer: Writer, collection: CollectionDefinition, index: IndexDefinition): void {
  if (isBuiltIn(index)) {
    throw new ArangoError(ErrorNum.forbidden, `the ${index.type} index cannot be dropped`);
  }
  redefineCollection(writer, {
    ...collection,
    indexes: collection.indexes.filter(({ id }) => id !== index.id),
  });
}
