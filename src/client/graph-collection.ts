import type { GraphPart } from "../engine/operations/graph-documents.ts";
import { ErrorNum } from "../values/errors.ts";
import type { HandleArguments, MethodArguments } from "../session/method-types.ts";
import type { MethodName } from "../session/methods.ts";
import { referenceTo, type Collection } from "./collection.ts";
import type { Connection } from "./connection.ts";
import type { Database } from "./database.ts";
import { exists } from "./exists.ts";
import type { Graph } from "./graph.ts";
import type {
  AnyData,
  Document,
  DocumentData,
  DocumentSelector,
  Edge,
  EdgeMetadata,
  Patch,
  Typed,
  WriteResult,
} from "./types.ts";

export interface GraphReadOptions {
  /** Gives null, instead of error 1202, for a missing document. */
  readonly graceful?: boolean;
  /** Fails with error 1200 unless the document has this revision. */
  readonly rev?: string;
}

export interface GraphWriteOptions {
  /** Fails with error 1200 unless the document has this revision. */
  readonly rev?: string;
  readonly waitForSync?: boolean;
  readonly keepNull?: boolean;
  readonly returnNew?: boolean;
  readonly returnOld?: boolean;
}

/** Like arangojs, takes a bare revision in place of the options. */
function withPrecondition(
  options: GraphWriteOptions | GraphReadOptions | string | undefined,
): GraphReadOptions & GraphWriteOptions & { ifMatch?: string } {
  const { rev, ...rest } = typeof options === "string" ? { rev: options } : { ...options };
  return rev === undefined ? rest : { ...rest, ifMatch: rev };
}

type Strict = false | (GraphReadOptions & { graceful?: false });

/** A collection that is read and written through a graph. `Ends` is what a whole document must also have. */
abstract class GraphCollection<Data extends object, Input extends object, Ends> {
  readonly isArangoCollection = true;
  readonly name: string;
  readonly graph: Graph;
  readonly database: Database;
  /** The same collection without the graph's rules. */
  readonly collection: Collection<Data, Input>;
  protected abstract readonly kind: GraphPart["kind"];
  readonly #connection: Connection;

  constructor(connection: Connection, graph: Graph, name: string) {
    this.#connection = connection;
    this.name = name;
    this.graph = graph;
    this.database = graph.database;
    this.collection = graph.database.collection(name);
  }

  /** Inserts a document. An edge needs ends that exist, in collections that its definition allows. */
  save(
    data: DocumentData<Input> & Ends,
    options?: Omit<GraphWriteOptions, "rev">,
  ): Promise<WriteResult<Data>> {
    return this.#call("insertGraphDocument", data, withPrecondition(options));
  }

  update(
    selector: DocumentSelector,
    patch: Patch<DocumentData<Input>>,
    options?: GraphWriteOptions,
  ): Promise<WriteResult<Data>> {
    return this.#call("updateGraphDocument", referenceTo(selector), patch, withPrecondition(options));
  }

  replace(
    selector: DocumentSelector,
    data: DocumentData<Input> & Ends,
    options?: GraphWriteOptions,
  ): Promise<WriteResult<Data>> {
    return this.#call("replaceGraphDocument", referenceTo(selector), data, withPrecondition(options));
  }

  /** Also removes the edges that start or end at the document, in all graphs. */
  remove(selector: DocumentSelector, options?: GraphWriteOptions): Promise<Pick<WriteResult<Data>, "old">> {
    return this.#call("removeGraphDocument", referenceTo(selector), withPrecondition(options));
  }

  protected read(
    selector: DocumentSelector,
    options?: boolean | GraphReadOptions,
  ): Promise<Document<Data> | null> {
    return this.#call(
      "readGraphDocument",
      referenceTo(selector),
      withPrecondition(typeof options === "boolean" ? { graceful: options } : options),
    );
  }

  protected has(selector: DocumentSelector): Promise<boolean> {
    const { documentNotFound, graphNotFound, edgeCollectionNotUsed, collectionNotInGraph } = ErrorNum;
    return exists(
      this.read(selector),
      documentNotFound,
      graphNotFound,
      edgeCollectionNotUsed,
      collectionNotInGraph,
    );
  }

  #call<Name extends MethodName>(method: Name, ...args: HandleArguments<Name>): Typed<Name, Document<Data>> {
    const part: GraphPart = { graph: this.graph.name, kind: this.kind, collection: this.name };
    return this.#connection.call(method, ...([part, ...args] as MethodArguments<Name>)) as Typed<
      Name,
      Document<Data>
    >;
  }
}

export class GraphVertexCollection<
  Data extends object = AnyData,
  Input extends object = Data,
> extends GraphCollection<Data, Input, unknown> {
  protected readonly kind = "vertex";

  vertex(selector: DocumentSelector, options?: Strict): Promise<Document<Data>>;
  vertex(selector: DocumentSelector, options: boolean | GraphReadOptions): Promise<Document<Data> | null>;
  vertex(selector: DocumentSelector, options?: boolean | GraphReadOptions): Promise<Document<Data> | null> {
    return this.read(selector, options);
  }

  vertexExists(selector: DocumentSelector): Promise<boolean> {
    return this.has(selector);
  }
}

export class GraphEdgeCollection<
  Data extends object = AnyData,
  Input extends object = Data,
> extends GraphCollection<Data, Input, EdgeMetadata> {
  protected readonly kind = "edge";

  edge(selector: DocumentSelector, options?: Strict): Promise<Edge<Data>>;
  edge(selector: DocumentSelector, options: boolean | GraphReadOptions): Promise<Edge<Data> | null>;
  edge(selector: DocumentSelector, options?: boolean | GraphReadOptions): Promise<Edge<Data> | null> {
    return this.read(selector, options) as Promise<Edge<Data> | null>;
  }

  edgeExists(selector: DocumentSelector): Promise<boolean> {
    return this.has(selector);
  }
}
