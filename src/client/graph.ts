import type { GraphDescription } from "../engine/operations/graphs.ts";
import { ErrorNum } from "../values/errors.ts";
import type { HandleArguments, MethodArguments, MethodResult } from "../session/method-types.ts";
import type { MethodName } from "../session/methods.ts";
import type { Connection } from "./connection.ts";
import type { Database } from "./database.ts";
import { exists } from "./exists.ts";
import { GraphEdgeCollection, GraphVertexCollection } from "./graph-collection.ts";
import { nameOf, type AnyData, type CollectionSelector } from "./types.ts";

type Collections = CollectionSelector | readonly CollectionSelector[];

export interface EdgeDefinitionOptions {
  readonly collection: CollectionSelector;
  readonly from: Collections;
  readonly to: Collections;
}

/** These tune a cluster. They are accepted, so that a program can run on both. */
interface ClusterOptions {
  readonly satellites?: readonly CollectionSelector[];
}

export interface CreateGraphOptions extends ClusterOptions {
  /** Vertex collections that no edge definition names. */
  readonly orphanCollections?: Collections;
  readonly waitForSync?: boolean;
  readonly numberOfShards?: number;
  readonly replicationFactor?: number | "satellite";
  readonly writeConcern?: number;
}

/** Whatever is no collection travels on unchanged, for the engine to refuse with a reason. */
function nameOrInput(collection: CollectionSelector): string {
  return (collection && nameOf(collection)) ?? collection;
}

function namesOf(collections: Collections | undefined): string[] {
  return [collections ?? []].flat().map(nameOrInput);
}

function withNames(definition: EdgeDefinitionOptions): unknown {
  const { collection, from, to } = { ...definition };
  return { collection: nameOrInput(collection), from: namesOf(from), to: namesOf(to) };
}

/** A named graph. Changing its definition creates the collections that do not exist yet. */
export class Graph {
  readonly isArangoGraph = true;
  readonly name: string;
  readonly database: Database;
  readonly #connection: Connection;

  constructor(connection: Connection, database: Database, name: string) {
    this.#connection = connection;
    this.database = database;
    this.name = name;
  }

  get(): Promise<GraphDescription> {
    return this.#call("describeGraph");
  }

  exists(): Promise<boolean> {
    return exists(this.get(), ErrorNum.graphNotFound);
  }

  create(
    edgeDefinitions: readonly EdgeDefinitionOptions[],
    options?: CreateGraphOptions,
  ): Promise<GraphDescription> {
    return this.#call(
      "createGraph",
      Array.isArray(edgeDefinitions) ? edgeDefinitions.map(withNames) : edgeDefinitions,
      {
        orphanCollections: namesOf(options?.orphanCollections),
        waitForSync: options?.waitForSync,
      },
    );
  }

  /** `dropCollections` also drops those of its collections that no other graph uses. */
  drop(dropCollections?: boolean): Promise<boolean> {
    return this.#call("dropGraph", dropCollections);
  }

  /**
   * @example
   * await graph.vertexCollection("people").remove("ada"); // and her edges
   */
  vertexCollection<Data extends object = AnyData>(
    collection: CollectionSelector,
  ): GraphVertexCollection<Data> {
    return new GraphVertexCollection(this.#connection, this, nameOf(collection));
  }

  listVertexCollections(): Promise<string[]> {
    return this.#call("listVertexCollections");
  }

  async vertexCollections(): Promise<GraphVertexCollection[]> {
    return (await this.listVertexCollections()).map((name) => this.vertexCollection(name));
  }

  addVertexCollection(collection: CollectionSelector, _options?: ClusterOptions): Promise<GraphDescription> {
    return this.#call("addVertexCollection", nameOrInput(collection));
  }

  /** Removes an orphan. `dropCollection` also drops it, unless another graph uses it. */
  removeVertexCollection(
    collection: CollectionSelector,
    dropCollection?: boolean,
  ): Promise<GraphDescription> {
    return this.#call("removeVertexCollection", nameOrInput(collection), dropCollection);
  }

  /**
   * @example
   * await graph.edgeCollection("knows").save({ _from: "people/ada", _to: "people/bob" });
   */
  edgeCollection<Data extends object = AnyData>(collection: CollectionSelector): GraphEdgeCollection<Data> {
    return new GraphEdgeCollection(this.#connection, this, nameOf(collection));
  }

  listEdgeCollections(): Promise<string[]> {
    return this.#call("listEdgeCollections");
  }

  async edgeCollections(): Promise<GraphEdgeCollection[]> {
    return (await this.listEdgeCollections()).map((name) => this.edgeCollection(name));
  }

  addEdgeDefinition(definition: EdgeDefinitionOptions, _options?: ClusterOptions): Promise<GraphDescription> {
    return this.#call("addEdgeDefinition", withNames(definition));
  }

  /** Changes the definition in every graph that has it. */
  replaceEdgeDefinition(
    definition: EdgeDefinitionOptions,
    options?: ClusterOptions,
  ): Promise<GraphDescription>;
  replaceEdgeDefinition(
    collection: CollectionSelector,
    definition: EdgeDefinitionOptions,
    options?: ClusterOptions,
  ): Promise<GraphDescription>;
  replaceEdgeDefinition(first: unknown, second?: object): Promise<GraphDescription> {
    const isNamed = second && "collection" in second;
    const definition = (isNamed ? second : first) as EdgeDefinitionOptions;
    const collection = isNamed ? (first as CollectionSelector) : definition.collection;
    return this.#call("replaceEdgeDefinition", nameOrInput(collection), withNames(definition));
  }

  /** `dropCollection` also drops the edge collection, unless another graph uses it. */
  removeEdgeDefinition(collection: CollectionSelector, dropCollection?: boolean): Promise<GraphDescription> {
    return this.#call("removeEdgeDefinition", nameOrInput(collection), dropCollection);
  }

  #call<Name extends MethodName>(method: Name, ...args: HandleArguments<Name>): Promise<MethodResult<Name>> {
    return this.#connection.call(method, ...([this.name, ...args] as MethodArguments<Name>));
  }
}
