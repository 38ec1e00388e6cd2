import {
  edgeCollectionsOf,
  findGraph,
  getGraph,
  GRAPHS_COLLECTION,
  listGraphs,
  vertexCollectionsOf,
} from "../../store/graphs.ts";
import type { EdgeDefinition, GraphDefinition } from "../../store/graphs.ts";
import { ArangoError, badParameter, ErrorNum } from "../../values/errors.ts";
import { describeValue, type Value } from "../../values/value.ts";
import type { OperationContext } from "./context.ts";
import {
  checkEdgeDefinitions,
  collectionsOf,
  dropUnused,
  parseEdgeDefinition,
  parseEdgeDefinitions,
  parseOrphans,
  saveGraph,
} from "./graph-definitions.ts";

export interface GraphDescription {
  _key: string;
  _id: string;
  _rev: string;
  name: string;
  edgeDefinitions: { collection: string; from: string[]; to: string[] }[];
  /** The vertex collections that no edge definition names. */
  orphanCollections: string[];
}

function describe({ name, revision, edgeDefinitions, orphanCollections }: GraphDefinition): GraphDescription {
  return {
    _key: name,
    _id: `${GRAPHS_COLLECTION}/${name}`,
    _rev: revision,
    name,
    edgeDefinitions: edgeDefinitions.map(({ collection, from, to }) => ({
      collection,
      from: [...from],
      to: [...to],
    })),
    orphanCollections: [...orphanCollections],
  };
}

/** Throws 1930 if the graph does not define the collection. */
export function edgeDefinitionOf(graph: GraphDefinition, collection: string): EdgeDefinition {
  const definition = graph.edgeDefinitions.find((candidate) => candidate.collection === collection);
  if (definition) return definition;
  throw new ArangoError(
    ErrorNum.edgeCollectionNotUsed,
    `graph "${graph.name}" has no edge definition for ${describeValue(collection)}; add one first`,
  );
}

function definitionsExcept(graph: GraphDefinition, collection: string): EdgeDefinition[] {
  const removed = edgeDefinitionOf(graph, collection);
  return graph.edgeDefinitions.filter((definition) => definition !== removed);
}

/** Strict, since an options object such as `{ dropCollections: false }` in this place would be truthy. */
function isDropWanted(flag: Value = null): boolean {
  if (flag === null || typeof flag === "boolean") return flag === true;
  throw badParameter(`pass true or false for whether to drop collections, not ${describeValue(flag)}`);
}

export const graphOperations = {
  /** Also creates the collections that do not exist yet. */
  createGraph(
    { database }: OperationContext,
    name: string,
    edgeDefinitions: Value = null,
    options: {
      readonly orphanCollections?: Value | undefined;
      readonly waitForSync?: boolean | undefined;
    } = {},
  ): GraphDescription {
    if (typeof name !== "string" || name === "") {
      throw new ArangoError(
        ErrorNum.graphMissingName,
        `a graph needs a name, but got ${describeValue(name)}`,
      );
    }
    const definitions = parseEdgeDefinitions(edgeDefinitions ?? []);
    const orphans = parseOrphans(options.orphanCollections ?? []);
    if (findGraph(database, name)) {
      throw new ArangoError(ErrorNum.graphDuplicate, `there is already a graph "${name}"`);
    }
    checkEdgeDefinitions(database, definitions, 409);
    if (options.waitForSync) database.waitForSync = true;
    return describe(saveGraph(database, name, definitions, orphans));
  },

  listGraphs({ database }: OperationContext): GraphDescription[] {
    return listGraphs(database).map(describe);
  },

  describeGraph({ database }: OperationContext, name: string): GraphDescription {
    return describe(getGraph(database, name));
  },

  /** `dropCollections` drops those of its collections that no other graph uses. */
  dropGraph({ database }: OperationContext, name: string, dropCollections?: boolean): boolean {
    const graph = getGraph(database, name);
    database.collection(GRAPHS_COLLECTION).remove(name, {});
    if (isDropWanted(dropCollections)) dropUnused(database, collectionsOf(graph));
    return true;
  },

  listVertexCollections({ database }: OperationContext, name: string): string[] {
    return vertexCollectionsOf(getGraph(database, name));
  },

  listEdgeCollections({ database }: OperationContext, name: string): string[] {
    return edgeCollectionsOf(getGraph(database, name));
  },

  addVertexCollection({ database }: OperationContext, name: string, collection: string): GraphDescription {
    const graph = getGraph(database, name);
    if (vertexCollectionsOf(graph).includes(collection)) {
      const isOrphan = graph.orphanCollections.includes(collection);
      throw new ArangoError(
        isOrphan ? ErrorNum.collectionUsedInOrphans : ErrorNum.collectionUsedInEdgeDefinition,
        `"${collection}" is already a vertex collection of graph "${name}"`,
      );
    }
    if (database.findCollection(collection)?.isEdge) {
      const message = `"${collection}" is an edge collection; add an edge definition for it instead`;
      throw new ArangoError(ErrorNum.notVertexCollection, message);
    }
    return describe(
      saveGraph(database, name, graph.edgeDefinitions, [...graph.orphanCollections, collection]),
    );
  },

  removeVertexCollection(
    { database }: OperationContext,
    name: string,
    collection: string,
    dropCollection?: boolean,
  ): GraphDescription {
    const graph = getGraph(database, name);
    const orphans = graph.orphanCollections.filter((orphan) => orphan !== collection);
    if (orphans.length === graph.orphanCollections.length) {
      throw new ArangoError(
        database.findCollection(collection)
          ? ErrorNum.notInOrphanCollection
          : ErrorNum.vertexCollectionNotInGraph,
        `${describeValue(collection)} is no orphan collection of graph "${name}"; ` +
          "a vertex collection can be removed once no edge definition names it",
      );
    }
    const changed = saveGraph(database, name, graph.edgeDefinitions, orphans);
    if (isDropWanted(dropCollection)) dropUnused(database, [collection]);
    return describe(changed);
  },

  addEdgeDefinition({ database }: OperationContext, name: string, definition: Value): GraphDescription {
    const graph = getGraph(database, name);
    const definitions = [...graph.edgeDefinitions, parseEdgeDefinition(definition)];
    checkEdgeDefinitions(database, definitions, 400);
    return describe(saveGraph(database, name, definitions, graph.orphanCollections));
  },

  /** Changes the definition in every graph that has it. Vertex collections that it leaves become orphans. */
  replaceEdgeDefinition(
    { database }: OperationContext,
    name: string,
    collection: string,
    input: Value,
  ): GraphDescription {
    edgeDefinitionOf(getGraph(database, name), collection);
    const definition = parseEdgeDefinition(input);
    if (definition.collection !== collection) {
      throw new ArangoError(
        ErrorNum.malformedEdgeDefinition,
        `the definition of "${collection}" cannot become one of "${definition.collection}"; remove it and add the other`,
      );
    }
    for (const graph of listGraphs(database)) {
      if (!edgeCollectionsOf(graph).includes(collection)) continue;
      saveGraph(
        database,
        graph.name,
        [...definitionsExcept(graph, collection), definition],
        vertexCollectionsOf(graph),
      );
    }
    return describe(getGraph(database, name));
  },

  /** Its vertex collections stay in the graph, as orphans if need be. */
  removeEdgeDefinition(
    { database }: OperationContext,
    name: string,
    collection: string,
    dropCollection?: boolean,
  ): GraphDescription {
    const graph = getGraph(database, name);
    const changed = saveGraph(
      database,
      name,
      definitionsExcept(graph, collection),
      vertexCollectionsOf(graph),
    );
    if (isDropWanted(dropCollection)) dropUnused(database, [collection]);
    return describe(changed);
  },
};
