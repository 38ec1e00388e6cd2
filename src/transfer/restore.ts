import {
  checkEdgeDefinitions,
  parseEdgeDefinitions,
  parseOrphans,
  saveGraph,
} from "../engine/operations/graph-definitions.ts";
import { dropCollection } from "../store/catalog-changes.ts";
import { isSystemName, type CollectionDefinition } from "../store/catalog.ts";
import { findGraph, GRAPHS_COLLECTION, type GraphDefinition } from "../store/graphs.ts";
import type { Transaction } from "../store/transaction.ts";
import { ArangoError, badParameter, ErrorNum, isArangoError } from "../values/errors.ts";
import {
  describeValue,
  getAttribute,
  isArray,
  isObject,
  type Value,
  type ValueObject,
} from "../values/value.ts";
import { DumpReader, type DumpedCollection } from "./dump-reader.ts";
import type { Transact } from "./import-file.ts";
import { Meter } from "./meter.ts";
import { checkOptions, RESTORE_RULES } from "./options.ts";
import type { RestoreOptions, RestoreResult } from "./types.ts";

const USE_OVERWRITE = "nothing was restored. Pass the overwrite option to replace it";

/** Generated index names end in an id, so later ids must be beyond those in the names that are restored. */
function reserveIds(database: Transaction, collections: readonly DumpedCollection[]): void {
  const { catalog } = database.store;
  let { nextId } = catalog;
  for (const index of collections.flatMap(({ indexes }) => indexes)) {
    const id = /^"idx_(\d{1,12})"$/.exec(describeValue(getAttribute(index, "name")))?.[1];
    if (id) nextId = Math.max(nextId, Number(id) + 1);
  }
  database.setCatalog({ ...catalog, nextId });
}

function restoreIndex(database: Transaction, name: string, index: Value, notes: string[]): void {
  const type = getAttribute(index, "type");
  if (!isObject(index) || type === "primary" || type === "edge") return;
  try {
    database.ensureIndex(name, type === "geo1" || type === "geo2" ? { ...index, type: "geo" } : index);
  } catch (error) {
    if (!isArangoError(error) || error.errorNum !== ErrorNum.notImplemented) throw error;
    notes.push(`left out an index of "${name}": ${error.message}`);
  }
}

/** Clears the way. Returns the definition of an empty collection, whose indexes and schema the app may rely on. */
function dropExisting(
  database: Transaction,
  name: string,
  overwrite: boolean,
): CollectionDefinition | undefined {
  const existing = database.findCollection(name);
  if (!existing) return undefined;
  if (!overwrite && existing.count() > 0) {
    throw new ArangoError(ErrorNum.duplicateName, `it already has documents, so ${USE_OVERWRITE}`);
  }
  dropCollection(database, existing.definition);
  return overwrite ? undefined : existing.definition;
}

function restoreCollection(
  database: Transaction,
  { name, parameters: { computedValues, ...parameters }, indexes, documents }: DumpedCollection,
  overwrite: boolean,
  notes: string[],
): RestoreResult["collections"][number] {
  const empty = dropExisting(database, name, overwrite);
  if (isArray(computedValues) && computedValues.length > 0) {
    notes.push(`left out the computedValues of "${name}"; the documents keep the values they have`);
  }
  const schema = parameters.schema ?? empty?.schema ?? null;
  const collection = database.createCollection(name, { ...parameters, schema, isSystem: isSystemName(name) });
  for (const document of documents.values()) {
    collection.insert(document, { isRestore: true, skipDocumentValidation: true });
  }
  const table = database.store.table(collection.definition);
  const lastValue = getAttribute(parameters.keyOptions ?? null, "lastValue");
  if (collection.definition.keyOptions.type === "autoincrement" && typeof lastValue === "number") {
    table.lastKey = Math.max(table.lastKey, lastValue);
  }
  for (const index of indexes) restoreIndex(database, name, index, notes);
  for (const index of empty?.indexes ?? []) {
    const isNameTaken = database.collection(name).indexes.some((other) => other.name === index.name);
    restoreIndex(database, name, { ...index, name: isNameTaken ? "" : index.name }, notes);
  }
  const builtIn = collection.isEdge ? 2 : 1;
  return { name, documents: documents.size, indexes: database.collection(name).indexes.length - builtIn };
}

function shapeOf({ edgeDefinitions, orphanCollections }: GraphDefinition): string {
  return JSON.stringify([edgeDefinitions, orphanCollections]);
}

/** Adds the dump's graphs to those that the database has. */
function restoreGraphs(
  database: Transaction,
  graphs: ReadonlyMap<string, ValueObject>,
  overwrite: boolean,
): void {
  const before = new Map(Array.from(graphs.keys(), (name) => [name, findGraph(database, name)]));
  for (const [name, graph] of before) if (graph) database.collection(GRAPHS_COLLECTION).remove(name, {});
  for (const [name, document] of graphs) {
    const definitions = parseEdgeDefinitions(document.edgeDefinitions ?? []);
    checkEdgeDefinitions(database, definitions, 409);
    const restored = saveGraph(database, name, definitions, parseOrphans(document.orphanCollections ?? []));
    if (!overwrite && shapeOf(before.get(name) ?? restored) !== shapeOf(restored)) {
      throw new ArangoError(
        ErrorNum.graphDuplicate,
        `graph "${name}" exists and differs, so ${USE_OVERWRITE}`,
      );
    }
  }
}

function restoreAll(
  database: Transaction,
  dumped: readonly DumpedCollection[],
  overwrite: boolean,
  notes: string[],
): RestoreResult {
  reserveIds(database, dumped);
  const collections = dumped
    .filter(({ name }) => name !== GRAPHS_COLLECTION)
    .map((collection) => {
      try {
        return restoreCollection(database, collection, overwrite, notes);
      } catch (error) {
        if (!isArangoError(error)) throw error;
        throw new ArangoError(
          error.errorNum,
          `collection ${describeValue(collection.name)}: ${error.message}`,
        );
      }
    });
  const graphs =
    dumped.find(({ name }) => name === GRAPHS_COLLECTION)?.documents ?? new Map<string, ValueObject>();
  restoreGraphs(database, graphs, overwrite);
  return { collections, graphs: [...graphs.keys()], notes };
}

/** Reads the whole dump first, and then stores it in one commit. */
export async function restore(
  transact: Transact,
  dump: unknown,
  options: RestoreOptions,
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
  const dumped = await reader.read(files);
  await meter.beginWriting();
  return transact(({ database }) =>
    restoreAll(database, dumped, options.overwrite === true, [...reader.notes]),
  );
}
