import {
  checkEdgeDefinitions,
  parseEdgeDefinitions,
  parseOrphans,
  saveGraph,
} from "../engine/operations/graph-definitions.ts";
import { insertItems } from "../engine/operations/import.ts";
import { ensureDeclared, type Declaration } from "../engine/operations/setup.ts";
import { isSameIndex, parseIndexDefinition } from "../indexes/definitions.ts";
import { kindOf } from "../indexes/kinds.ts";
import { dropCollection, ensureIndex } from "../store/catalog-changes.ts";
import { isSystemName, type CollectionDefinition } from "../store/catalog.ts";
import { findGraph, GRAPHS_COLLECTION, type GraphDefinition } from "../store/graphs.ts";
import type { Transaction } from "../store/transaction.ts";
import { ArangoError, ErrorNum, isArangoError } from "../values/errors.ts";
import type { Task } from "../values/task.ts";
import {
  describeValue,
  getAttribute,
  isArray,
  isObject,
  type Value,
  type ValueObject,
} from "../values/value.ts";
import type { DumpedCollection } from "./dump.ts";
import type { RestoreResult } from "./types.ts";

export interface StoreOptions {
  readonly overwrite: boolean;
  /** Where these and the dump disagree, these hold. */
  readonly declarations: readonly Declaration[];
  /** Is added to. */
  readonly notes: string[];
}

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

/** Whether a declared index could not be created beside this one, or would then lack its name. */
function isInTheWay(index: ValueObject, declared: Value): boolean {
  const [found, wanted] = [parseIndexDefinition(index, "found"), parseIndexDefinition(declared, "wanted")];
  if (isSameIndex(found, wanted))
    return Boolean(getAttribute(declared, "name")) && found.name !== wanted.name;
  return (
    found.name === wanted.name || (found.type === wanted.type && kindOf(found).isOnePerCollection === true)
  );
}

function* restoreIndex(
  database: Transaction,
  name: string,
  given: Value,
  { declarations, notes }: StoreOptions,
): Task<void> {
  const type = getAttribute(given, "type");
  if (!isObject(given) || type === "primary" || type === "edge") return;
  const index = type === "geo1" || type === "geo2" ? { ...given, type: "geo" } : given;
  const declared = declarations.find((declaration) => declaration.name === name)?.indexes ?? [];
  try {
    if (declared.some((other) => isInTheWay(index, other)))
      notes.push(
        `the index of "${name}" on ${describeValue(given.fields)} gave way to one that the app declares`,
      );
    else yield* ensureIndex(database, database.collection(name).definition, index);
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

/** What is fixed when a collection is created. A declared one stays as `open` made or found it. */
function fixedProperties(database: Transaction, { name, options }: Declaration): ValueObject {
  const existing = database.store.findDefinition(name);
  const isVolatile = existing ? existing.isVolatile : options.isVolatile === true;
  if (options.keyOptions === undefined) return { isVolatile };
  return { isVolatile, keyOptions: existing ? { ...existing.keyOptions } : options.keyOptions };
}

function* restoreCollection(
  database: Transaction,
  { name, parameters: { computedValues, ...parameters }, indexes, documents }: DumpedCollection,
  options: StoreOptions,
): Task<void> {
  const declaration = options.declarations.find((candidate) => candidate.name === name);
  const fixed = declaration && fixedProperties(database, declaration);
  const empty = dropExisting(database, name, options.overwrite);
  if (isArray(computedValues) && computedValues.length > 0) {
    options.notes.push(`left out the computedValues of "${name}"; the documents keep the values they have`);
  }
  const schema = parameters.schema ?? empty?.schema ?? null;
  const collection = database.createCollection(name, {
    ...parameters,
    ...fixed,
    schema,
    isSystem: isSystemName(name),
  });
  yield* insertItems(collection, documents, { isRestore: true, skipDocumentValidation: true }, (error) => {
    throw error;
  });
  const table = database.store.table(collection.definition);
  const lastValue = getAttribute(parameters.keyOptions ?? null, "lastValue");
  if (collection.definition.keyOptions.type === "autoincrement" && typeof lastValue === "number") {
    table.lastKey = Math.max(table.lastKey, lastValue);
  }
  for (const index of indexes) yield* restoreIndex(database, name, index, options);
  for (const index of empty?.indexes ?? []) {
    const isNameTaken = database.collection(name).indexes.some((other) => other.name === index.name);
    yield* restoreIndex(database, name, { ...index, name: isNameTaken ? "" : index.name }, options);
  }
}

function* restoreDeclared(database: Transaction, declaration: Declaration, notes: string[]): Task<void> {
  const { name } = declaration;
  const before = database.findCollection(name)?.indexes.length ?? Infinity;
  yield* ensureDeclared(database, declaration);
  for (const { fields } of database.collection(name).indexes.slice(before))
    notes.push(`added the index of "${name}" on ${describeValue(fields)}, which the app declares`);
}

function* explained(context: string, task: Task<void>): Task<void> {
  try {
    yield* task;
  } catch (error) {
    if (!isArangoError(error) || error.errorNum === ErrorNum.requestCanceled) throw error;
    throw new ArangoError(error.errorNum, `${context}: ${error.message}`);
  }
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

/** Puts a dump's collections and graphs into a database. */
export function* storeDump(
  database: Transaction,
  dumped: readonly DumpedCollection[],
  options: StoreOptions,
): Task<RestoreResult> {
  const { overwrite, declarations, notes } = options;
  reserveIds(database, dumped);
  const restored = dumped.filter(({ name }) => name !== GRAPHS_COLLECTION);
  for (const collection of restored)
    yield* explained(
      `collection ${describeValue(collection.name)}`,
      restoreCollection(database, collection, options),
    );
  for (const declaration of declarations) {
    const context = `nothing was restored, since "${declaration.name}" would not be as the app declares it`;
    yield* explained(context, restoreDeclared(database, declaration, notes));
  }
  const graphDocuments = dumped.find(({ name }) => name === GRAPHS_COLLECTION)?.documents ?? [];
  const graphs = new Map(graphDocuments.map((graph) => [graph._key as string, graph]));
  restoreGraphs(database, graphs, overwrite);
  const collections = restored.map(({ name, documents }) => {
    const { indexes, isEdge } = database.collection(name);
    return { name, documents: documents.length, indexes: indexes.length - (isEdge ? 2 : 1) };
  });
  return { collections, graphs: [...graphs.keys()], notes };
}
