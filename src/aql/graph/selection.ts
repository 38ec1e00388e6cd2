import type { CollectionAccess, DatabaseAccess } from "../../store/access.ts";
import { edgeCollectionsOf, getGraph, vertexCollectionsOf } from "../../store/graphs.ts";
import { ArangoError, ErrorNum } from "../../values/errors.ts";

export type Direction = "outbound" | "inbound" | "any";

export interface DirectedCollection {
  readonly name: string;
  readonly direction: Direction;
}

/** What a query names after its start vertex: `GRAPH name`, or edge collections. */
export type GraphSelection =
  { readonly graph: string; readonly direction: Direction } | readonly DirectedCollection[];

/** The traversal options of these names. An empty list restricts nothing. */
export interface Restrictions {
  readonly edgeCollections?: readonly string[] | undefined;
  readonly vertexCollections?: readonly string[] | undefined;
}

/**
 * The edge collections to follow, each once. Throws for an unknown collection (1203) or graph (1924), a
 * collection without edges or with two directions (1218), a graph without edge definitions (1940), and
 * a restriction to something outside the selection (1926, 1939).
 */
export function selectEdgeCollections(
  database: DatabaseAccess,
  selection: GraphSelection,
  { edgeCollections = [], vertexCollections = [] }: Restrictions = {},
): { collection: CollectionAccess; direction: Direction }[] {
  for (const name of vertexCollections) database.collection(name);
  const directions = directionsByName(
    "graph" in selection
      ? collectionsOfGraph(database, selection.graph, selection.direction, vertexCollections)
      : selection,
  );
  for (const name of edgeCollections) {
    if (directions.has(edgeCollection(database, name).name)) continue;
    const message = `the option edgeCollections names "${name}", which this traversal does not follow`;
    throw new ArangoError(ErrorNum.edgeCollectionNotInGraph, message, { code: 400 });
  }
  const selected: { collection: CollectionAccess; direction: Direction }[] = [];
  directions.forEach((direction, name) => {
    const collection = edgeCollection(database, name);
    if (edgeCollections.length === 0 || edgeCollections.includes(name))
      selected.push({ collection, direction });
  });
  return selected;
}

function collectionsOfGraph(
  database: DatabaseAccess,
  graphName: string,
  direction: Direction,
  vertexCollections: readonly string[],
): DirectedCollection[] {
  const graph = getGraph(database, graphName);
  if (graph.edgeDefinitions.length === 0) {
    throw new ArangoError(ErrorNum.emptyGraph, `graph "${graphName}" has no edge definition; add one first`);
  }
  const foreign = vertexCollections.find((name) => !vertexCollectionsOf(graph).includes(name));
  if (foreign !== undefined) {
    const message = `the option vertexCollections names "${foreign}", which is not in graph "${graphName}"`;
    throw new ArangoError(ErrorNum.vertexCollectionNotInGraph, message);
  }
  return edgeCollectionsOf(graph).map((name) => ({ name, direction }));
}

function edgeCollection(database: DatabaseAccess, name: string): CollectionAccess {
  const collection = database.collection(name);
  if (collection.isEdge) return collection;
  throw new ArangoError(
    ErrorNum.collectionTypeInvalid,
    `"${name}" is a document collection; a graph query can only follow edge collections`,
  );
}

function directionsByName(collections: readonly DirectedCollection[]): Map<string, Direction> {
  const directions = new Map<string, Direction>();
  for (const { name, direction } of collections) {
    if ((directions.get(name) ?? direction) !== direction) {
      throw new ArangoError(
        ErrorNum.collectionTypeInvalid,
        `edge collection "${name}" is listed with two directions; list it once, with ANY for both`,
      );
    }
    directions.set(name, direction);
  }
  return directions;
}
