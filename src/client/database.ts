import type { ExplainResult, ParseResult, QueryOptions as PlanOptions } from "../aql/query-types.ts";
import type { DatabaseDescription } from "../engine/operations/about.ts";
import type { CollectionDescription } from "../engine/operations/collections.ts";
import type { GraphDescription } from "../engine/operations/graphs.ts";
import type { SalvageReport } from "../engine/operations/setup.ts";
import type * as Files from "../transfer/types.ts";
import { ErrorNum, type ArangoError } from "../values/errors.ts";
import type { MethodArguments, MethodResult } from "../session/method-types.ts";
import type { TransactionOptions } from "../session/transactions.ts";
import { isAqlLiteral, isAqlQuery, type AqlLiteral, type AqlQuery } from "./aql.ts";
import { Collection } from "./collection.ts";
import type { Connection } from "./connection.ts";
import { BatchCursor, type Cursor, type QueryOptions } from "./cursor.ts";
import { exists } from "./exists.ts";
import { fileCall } from "./files.ts";
import { Graph, type CreateGraphOptions, type EdgeDefinitionOptions } from "./graph.ts";
import { LiveQuery } from "./live-query.ts";
import { restore, type Setup } from "./restore.ts";
import { declareCollections, Transaction, type TransactionCollections } from "./transaction.ts";
import type { AnyData, Cancellable, CreateCollectionOptions } from "./types.ts";

type QueryText = string | AqlLiteral;
type BindVars = Readonly<Record<string, unknown>>;

export interface StorageInfo {
  /** Bytes that this origin uses, and may use, for all its storage. Undefined if the browser does not say. */
  usage: number | undefined;
  quota: number | undefined;
  /** False if the browser may evict the data when the disk runs low. */
  persisted: boolean;
}

type QueryArguments = [text: string, bindVars: object, options: QueryOptions | undefined];

/** Brings both ways of passing a query to one. */
function queryArguments(query: AqlQuery | QueryText, second?: object, third?: object): QueryArguments {
  if (isAqlQuery(query)) return [query.query, query.bindVars ?? {}, second];
  return [isAqlLiteral(query) ? query.toAQL() : query, second ?? {}, third];
}

/** An open database. Names, arguments and results are those of arangojs. */
export class Database {
  readonly isArangoDatabase = true;
  readonly name: string;
  /** Resolves when the handle stops working: with the cause if that was not `close`, such as a deletion. */
  readonly closed: Promise<ArangoError | undefined>;
  /** What the `salvage` option of `open` found and did. */
  readonly salvaged: SalvageReport[] = [];
  readonly #connection: Connection;
  readonly #setup: Setup;

  constructor(connection: Connection, name: string, setup: Setup) {
    this.#connection = connection;
    this.#setup = setup;
    this.name = name;
    this.closed = connection.closed;
    // For `zutano/sync`, which may be bundled apart. Not part of the API.
    Object.defineProperty(this, Symbol.for("zutano.connection"), { value: connection });
  }

  /** The release of ArangoDB whose behaviour this is. */
  version(): Promise<{ server: string; license: string; version: string }> {
    return this.#connection.call("describeVersion");
  }

  get(): Promise<DatabaseDescription> {
    return this.#connection.call("describeDatabase");
  }

  /** True, since `open` creates what is missing, until the database is deleted. */
  exists(): Promise<boolean> {
    return exists(this.get(), ErrorNum.databaseNotFound);
  }

  /** A handle on a collection, which need not exist yet. */
  collection<Data extends object = AnyData, Input extends object = Data>(
    name: string,
  ): Collection<Data, Input> {
    return new Collection(this.#connection, name);
  }

  async createCollection<Data extends object = AnyData, Input extends object = Data>(
    name: string,
    options?: CreateCollectionOptions,
  ): Promise<Collection<Data, Input>> {
    const collection = this.collection<Data, Input>(name);
    await collection.create(options);
    return collection;
  }

  createEdgeCollection<Data extends object = AnyData, Input extends object = Data>(
    name: string,
    options?: CreateCollectionOptions,
  ): Promise<Collection<Data, Input>> {
    return this.createCollection(name, { ...options, type: "edge" });
  }

  renameCollection(name: string, newName: string): Promise<CollectionDescription> {
    return this.collection(name).rename(newName);
  }

  listCollections(excludeSystem = true): Promise<CollectionDescription[]> {
    return this.#connection.call("listCollections", excludeSystem);
  }

  async collections(excludeSystem = true): Promise<Collection[]> {
    return (await this.listCollections(excludeSystem)).map(({ name }) => this.collection(name));
  }

  /** A handle on a named graph, which need not exist yet. */
  graph(name: string): Graph {
    return new Graph(this.#connection, this, name);
  }

  /**
   * Creates a named graph, and those of its collections that do not exist yet.
   *
   * @example
   * await db.createGraph("social", [{ collection: "knows", from: "people", to: "people" }]);
   */
  async createGraph(
    name: string,
    edgeDefinitions: readonly EdgeDefinitionOptions[],
    options?: CreateGraphOptions,
  ): Promise<Graph> {
    const graph = this.graph(name);
    await graph.create(edgeDefinitions, options);
    return graph;
  }

  listGraphs(): Promise<GraphDescription[]> {
    return this.#connection.call("listGraphs");
  }

  async graphs(): Promise<Graph[]> {
    return (await this.listGraphs()).map(({ name }) => this.graph(name));
  }

  /**
   * Runs an AQL query, atomically.
   *
   * @example
   * const cursor = await db.query<Note>(aql`FOR n IN notes FILTER n.author == ${name} RETURN n`);
   */
  query<Row = unknown>(query: AqlQuery<Row>, options?: QueryOptions): Promise<Cursor<Row>>;
  query<Row = unknown>(query: QueryText, bindVars?: BindVars, options?: QueryOptions): Promise<Cursor<Row>>;
  async query(query: AqlQuery | QueryText, second?: object, third?: object): Promise<Cursor> {
    const [text, bindVars, options] = queryArguments(query, second, third);
    const first = await this.#callQuery("openCursor", query, [text, bindVars, options]);
    return new BatchCursor(this.#connection, first, options).items;
  }

  /**
   * A query that delivers its rows again whenever they change.
   *
   * @example
   * const { unsubscribe } = db.live<Note>("FOR n IN notes RETURN n").subscribe(render, showError);
   */
  live<Row = unknown>(query: AqlQuery<Row>, options?: PlanOptions): LiveQuery<Row>;
  live<Row = unknown>(query: QueryText, bindVars?: BindVars, options?: PlanOptions): LiveQuery<Row>;
  live(query: AqlQuery | QueryText, second?: object, third?: object): LiveQuery {
    return new LiveQuery(this.#connection, query, queryArguments(query, second, third));
  }

  /** The plan of a query, as data and as text, without running it. */
  explain(query: AqlQuery, options?: PlanOptions & Cancellable): Promise<ExplainResult>;
  explain(query: QueryText, bindVars?: BindVars, options?: PlanOptions & Cancellable): Promise<ExplainResult>;
  explain(query: AqlQuery | QueryText, second?: object, third?: object): Promise<ExplainResult> {
    return this.#callQuery("explainQuery", query, queryArguments(query, second, third));
  }

  /** Checks the syntax of a query, and lists its collections and bind parameters. */
  parse(query: AqlQuery | QueryText): Promise<ParseResult> {
    return this.#connection.callWith({ query }, "parseQuery", queryArguments(query)[0]);
  }

  async beginTransaction(
    collections: TransactionCollections,
    options?: TransactionOptions,
  ): Promise<Transaction> {
    const declared = declareCollections(collections);
    return this.transaction((await this.#connection.call("beginTransaction", declared, options)).id);
  }

  /**
   * Commits if `callback` resolves, and aborts if it rejects.
   *
   * @example
   * await db.withTransaction([accounts], async (step) => {
   *   await step(() => accounts.update("ada", { balance: 90 }));
   *   await step(() => accounts.update("bob", { balance: 110 }));
   * });
   */
  async withTransaction<T>(
    collections: TransactionCollections,
    callback: (step: Transaction["step"]) => Promise<T>,
    options?: TransactionOptions,
  ): Promise<T> {
    const transaction = await this.beginTransaction(collections, options);
    try {
      const result = await callback((work) => transaction.step(work));
      await transaction.commit();
      return result;
    } catch (error) {
      // The first error is the one that matters.
      await transaction.abort().catch(() => undefined);
      throw error;
    }
  }

  transaction(id: string): Transaction {
    return new Transaction(this.#connection, id);
  }

  listTransactions(): Promise<{ id: string; state: "running" }[]> {
    return this.#connection.call("listTransactions");
  }

  async transactions(): Promise<Transaction[]> {
    return (await this.listTransactions()).map(({ id }) => this.transaction(id));
  }

  /**
   * Reads a CSV, TSV, JSON, JSON Lines or GeoJSON file, gzipped or not, into a collection in one commit.
   *
   * @example
   * const { created, notes } = await db.importFile(file, { collection: "airports", key: "iata" });
   */
  importFile(file: Blob, options: Files.ImportFileOptions): Promise<Files.ImportFileResult> {
    const [callOptions, rest] = fileCall(file, options);
    return this.#connection.callWith(callOptions, "importFile", rest);
  }

  /** What `importFile` would make of the start of a file. It writes nothing. */
  previewFile(file: Blob, options?: Files.ReadFileOptions): Promise<Files.FilePreview> {
    const [callOptions, rest] = fileCall(file, options);
    return this.#connection.callWith(callOptions, "previewFile", rest);
  }

  /** The rows of a query that only reads, as a JSON, JSON Lines or CSV file. */
  exportQuery(query: AqlQuery, options?: Files.ExportOptions & PlanOptions): Promise<Blob>;
  exportQuery(query: QueryText, options: Files.ExportOptions & { format: Files.ExportFormat }): Promise<Blob>;
  exportQuery(
    query: QueryText,
    bindVars?: BindVars,
    options?: Files.ExportOptions & PlanOptions,
  ): Promise<Blob>;
  exportQuery(query: AqlQuery | QueryText, second?: object, third?: object): Promise<Blob> {
    const [text, bindVars, options] = queryArguments(query, second, third);
    const { signal, ...rest } = bindVars as Cancellable;
    // In `exportQuery(text, { format, signal })` the second argument holds options. No bind value has methods.
    if (options || typeof signal?.addEventListener !== "function")
      return this.#callQuery("exportQuery", query, [text, bindVars, options]);
    return this.#connection.callWith({ signal }, "exportQuery", text, rest);
  }

  exportCollection(name: string, options?: Files.ExportOptions): Promise<Blob> {
    const { signal, ...rest } = { ...options };
    return this.#connection.callWith({ signal }, "exportCollection", name, rest);
  }

  /** The whole database at one moment, as a zip in arangodump's layout. */
  dump(options?: Cancellable): Promise<Blob> {
    return this.#connection.callWith({ signal: options?.signal }, "dump");
  }

  /** Restores a dump, given as a zip or as its files, in one commit. One of an older version is upgraded first. */
  restore(dump: Blob | Iterable<File>, options?: Files.RestoreOptions): Promise<Files.RestoreResult> {
    return restore(this.#connection, this.#setup, dump, options);
  }

  #callQuery<Name extends "openCursor" | "explainQuery" | "exportQuery">(
    method: Name,
    query: AqlQuery | QueryText,
    [text, bindVars, options]: QueryArguments,
  ): Promise<MethodResult<Name>> {
    const signal = options?.signal;
    const args = [text, bindVars, signal ? { ...options, signal: undefined } : options];
    return this.#connection.callWith({ signal, query }, method, ...(args as MethodArguments<Name>));
  }

  /** How much room the browser gives this origin, and whether it may take it back. */
  async storage(): Promise<StorageInfo> {
    const manager = storageManager();
    const [estimate, persisted = false] = await Promise.all([manager?.estimate?.(), manager?.persisted?.()]);
    return { usage: estimate?.usage, quota: estimate?.quota, persisted };
  }

  /**
   * Empties collections when the quota is too full even for `truncate`, by deleting their pages before it stores
   * anything. If it fails or is cut short, they count as damaged until it is repeated. Others are never touched.
   *
   * @example
   * await db.reclaim({ truncate: ["thumbnails"] });
   */
  reclaim(options: { truncate: readonly string[] }): Promise<void> {
    return this.#connection.call("reclaim", options);
  }

  /**
   * Waits for the calls made so far, then ends the worker. With `force` it ends the worker at once; a
   * write that was under way is then either stored whole or not at all.
   */
  close(options?: { force?: boolean }): Promise<void> {
    return this.#connection.close(options?.force === true);
  }
}

/** Missing in Node and on plain HTTP pages, and incomplete in older browsers. */
export function storageManager(): Partial<StorageManager> | undefined {
  return typeof navigator === "undefined" ? undefined : (navigator as Partial<Navigator>).storage;
}
