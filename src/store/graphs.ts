import { ArangoError, ErrorNum } from "../values/errors.ts";
import { getAttribute, isArray, type StoredDocument, type Value } from "../values/value.ts";
import type { DatabaseAccess } from "./access.ts";

/** The system collection that holds one document for each named graph. It comes with the first graph. */
export const GRAPHS_COLLECTION = "_graphs";

export type EdgeDefinition = {
  readonly collection: string;
  readonly from: readonly string[];
  readonly to: readonly string[];
};

export interface GraphDefinition {
  readonly name: string;
  readonly revision: string;
  readonly edgeDefinitions: readonly EdgeDefinition[];
  /** The vertex collections that no edge definition names. */
  readonly orphanCollections: readonly string[];
}

/** Definitions are documents, so changing one does not change `catalogVersion`: look it up for each run. */
export function findGraph(database: DatabaseAccess, name: string): GraphDefinition | undefined {
  const document = database.findCollection(GRAPHS_COLLECTION)?.get(name);
  return document && toDefinition(document);
}

/** Throws 1924 if there is none. */
export function getGraph(database: DatabaseAccess, name: string): GraphDefinition {
  const graph = findGraph(database, name);
  if (graph) return graph;
  throw new ArangoError(ErrorNum.graphNotFound, `graph "${name}" not found; check the name, or create it`);
}

export function listGraphs(database: DatabaseAccess): GraphDefinition[] {
  const graphs: GraphDefinition[] = [];
  database.findCollection(GRAPHS_COLLECTION)?.scan((document) => graphs.push(toDefinition(document)) > 0);
  return graphs;
}

export function edgeCollectionsOf(graph: GraphDefinition): string[] {
  return graph.edgeDefinitions.map(({ collection }) => collection);
}

/** Each once and sorted, orphans included. */
export function vertexCollectionsOf(graph: GraphDefinition): string[] {
  return [...new Set([...endCollectionsOf(graph.edgeDefinitions), ...graph.orphanCollections])].sort();
}

/** The collections that edges may start or end in. */
export function endCollectionsOf(edgeDefinitions: readonly EdgeDefinition[]): string[] {
  return edgeDefinitions.flatMap(({ from, to }) => [...from, ...to]);
}

/** Anyone can write to `_graphs`, so whatever has the wrong shape is passed over. */
function toDefinition(document: StoredDocument): GraphDefinition {
  const edgeDefinitions = elementsOf(document, "edgeDefinitions").flatMap((definition) => {
    const collection = getAttribute(definition, "collection");
    if (typeof collection !== "string") return [];
    return { collection, from: namesOf(definition, "from"), to: namesOf(definition, "to") };
  });
  const orphanCollections = namesOf(document, "orphanCollections");
  return { name: document._key, revision: document._rev, edgeDefinitions, orphanCollections };
}

function elementsOf(object: Value, attribute: string): readonly Value[] {
  const list = getAttribute(object, attribute);
  return isArray(list) ? list : [];
}

function namesOf(object: Value, attribute: string): string[] {
  return elementsOf(object, attribute).filter((name) => typeof name === "string");
}
