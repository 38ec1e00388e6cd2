import type { CollectionAccess, DatabaseAccess } from "../../store/access.ts";
import { dropCollection } from "../../store/catalog-changes.ts";
import {
  edgeCollectionsOf,
  endCollectionsOf,
  getGraph,
  GRAPHS_COLLECTION,
  listGraphs,
  vertexCollectionsOf,
} from "../../store/graphs.ts";
import type { EdgeDefinition, GraphDefinition } from "../../store/graphs.ts";
import { isSystemName } from "../../store/catalog.ts";
import type { Transaction } from "../../store/transaction.ts";
import { valuesEqual } from "../../values/compare.ts";
import { ArangoError, ErrorNum } from "../../values/errors.ts";
import { describeValue, getAttribute, isArray, type Value, type ValueObject } from "../../values/value.ts";

function isNameList(value: Value): value is readonly string[] {
  return isArray(value) && value.every((name) => typeof name === "string");
}

function sortedSet(names: readonly string[]): string[] {
  return [...new Set(names)].sort();
}

export function parseEdgeDefinition(input: Value): EdgeDefinition {
  const collection = getAttribute(input, "collection");
  const [from, to] = [getAttribute(input, "from"), getAttribute(input, "to")];
  if (
    typeof collection === "string" &&
    isNameList(from) &&
    isNameList(to) &&
    from.length > 0 &&
    to.length > 0
  ) {
    return { collection, from: sortedSet(from), to: sortedSet(to) };
  }
  throw new ArangoError(
    ErrorNum.malformedEdgeDefinition,
    `${describeValue(input)} is no edge definition; pass { collection, from, to } with names in both lists`,
  );
}

export function parseEdgeDefinitions(input: Value): EdgeDefinition[] {
  if (isArray(input)) return input.map(parseEdgeDefinition);
  const message = `edge definitions must be an array, not ${describeValue(input)}`;
  throw new ArangoError(ErrorNum.malformedEdgeDefinition, message);
}

export function parseOrphans(input: Value): readonly string[] {
  if (isNameList(input)) return input;
  const message = `orphanCollections must be an array of names, not ${describeValue(input)}`;
  throw new ArangoError(ErrorNum.malformedOrphanList, message);
}

/** An edge collection is defined once in a graph, and alike in all graphs. `code` is the HTTP status if not alike. */
export function checkEdgeDefinitions(
  database: DatabaseAccess,
  definitions: readonly EdgeDefinition[],
  code: number,
): void {
  const byCollection = new Map<string, EdgeDefinition>();
  for (const definition of definitions) {
    if (byCollection.has(definition.collection)) {
      const message = `edge collection "${definition.collection}" can have only one definition in a graph`;
      throw new ArangoError(ErrorNum.edgeCollectionMultiUse, message);
    }
    byCollection.set(definition.collection, definition);
  }
  for (const graph of listGraphs(database)) {
    for (const existing of graph.edgeDefinitions) {
      if (valuesEqual(normalize(existing), byCollection.get(existing.collection) ?? normalize(existing)))
        continue;
      const message = `graph "${graph.name}" already has the edge definition ${describeValue(existing)}; use the same, or replace it`;
      throw new ArangoError(ErrorNum.edgeCollectionInOtherGraph, message, { code });
    }
  }
}

function normalize({ collection, from, to }: EdgeDefinition): EdgeDefinition {
  return { collection, from: sortedSet(from), to: sortedSet(to) };
}

/** Stores a graph and creates the collections that it lacks. Vertex collections without edges are its orphans. */
export function saveGraph(
  database: Transaction,
  name: string,
  definitions: readonly EdgeDefinition[],
  vertexCollections: readonly string[],
): GraphDefinition {
  const edgeDefinitions = definitions.map(normalize).sort((a, b) => (a.collection < b.collection ? -1 : 1));
  const ends = new Set(endCollectionsOf(edgeDefinitions));
  const orphanCollections = sortedSet(vertexCollections.filter((collection) => !ends.has(collection)));
  for (const { collection } of edgeDefinitions) {
    if (ensureCollection(database, collection, { type: "edge" }).isEdge) continue;
    const message = `"${collection}" is a document collection, so an edge definition cannot keep its edges there`;
    throw new ArangoError(ErrorNum.edgeDefinitionIsDocument, message);
  }
  for (const collection of [...ends, ...orphanCollections]) ensureCollection(database, collection, {});
  ensureCollection(database, GRAPHS_COLLECTION, { isSystem: true }).insert(
    { _key: name, edgeDefinitions, orphanCollections },
    { overwriteMode: "replace" },
  );
  return getGraph(database, name);
}

function ensureCollection(database: Transaction, name: string, options: ValueObject): CollectionAccess {
  return database.findCollection(name) ?? database.createCollection(name, options);
}

export function collectionsOf(graph: GraphDefinition): string[] {
  return [...edgeCollectionsOf(graph), ...vertexCollectionsOf(graph)];
}

function graphsUsing(database: DatabaseAccess, collection: string): GraphDefinition[] {
  return listGraphs(database).filter((graph) => collectionsOf(graph).includes(collection));
}

/** Drops those of the collections that no graph uses any more. System collections always stay. */
export function dropUnused(database: Transaction, collections: readonly string[]): void {
  for (const name of collections) {
    if (isSystemName(name) || graphsUsing(database, name).length > 0) continue;
    const collection = database.findCollection(name);
    if (collection) dropCollection(database, collection.definition);
  }
}

export function requireOutsideGraphs(database: DatabaseAccess, collection: string): void {
  const [graph] = graphsUsing(database, collection);
  if (!graph) return;
  throw new ArangoError(
    ErrorNum.mustNotDropCollection,
    `collection "${collection}" is part of graph "${graph.name}"; remove it from the graph, or drop the graph`,
  );
}

/** Follows a collection that has just been renamed. */
export function renameInGraphs(database: Transaction, oldName: string, newName: string): void {
  const rename = (name: string): string => (name === oldName ? newName : name);
  for (const graph of graphsUsing(database, oldName)) {
    const definitions = graph.edgeDefinitions.map(({ collection, from, to }) => ({
      collection: rename(collection),
      from: from.map(rename),
      to: to.map(rename),
    }));
    saveGraph(database, graph.name, definitions, graph.orphanCollections.map(rename));
  }
}
