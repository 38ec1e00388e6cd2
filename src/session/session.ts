import type { UserFunction } from "../aql/functions/user-functions.ts";
import { QueryEngine } from "../aql/query-engine.ts";
import { assembleEngine, type EngineParts } from "../engine/features/feature.ts";
import type { OperationContext } from "../engine/operations/context.ts";
import { footprintOf } from "../engine/operations/footprints.ts";
import { startOperation } from "../engine/operations/index.ts";
import type { OperationArguments, OperationName, OperationResult } from "../engine/operations/index.ts";
import { referencedKey } from "../engine/operations/selectors.ts";
import { openStored, type Stored } from "../persistence/stored.ts";
import {
  CATALOG,
  dependsOn,
  mayWrite,
  overlap,
  WRITES_ALL,
  type Footprint,
  type Names,
} from "../store/footprint.ts";
import { Store } from "../store/store.ts";
import { ArangoError, ErrorNum, toArangoError } from "../values/errors.ts";
import type { Task } from "../values/task.ts";
import type { Value } from "../values/value.ts";
import { checkCursorOptions, Cursors, type Batch, type CursorOptions } from "./cursors.ts";
import { pacing } from "./driver.ts";
import type { Feature } from "./features/feature.ts";
import type { JobOptions, Work } from "./job.ts";
import { Scheduler } from "./scheduler.ts";
import { Stream, type StreamedQuery } from "./stream.ts";
import { Sweeps } from "./sweeps.ts";
import { stepFootprint, Transactions } from "./transactions.ts";
import { Upgrade } from "./upgrade.ts";

const YIELDS_PER_SLICE = 4;

/** JavaScript functions for AQL, by names such as `MYAPP::SLUG`. */
export type AqlFunctions = Readonly<Record<string, UserFunction>>;

export interface SessionOptions {
  readonly storage?: "indexeddb" | "memory" | undefined;
  /** The app's data version. A database with a higher one is refused. */
  readonly version?: number | undefined;
  readonly features: readonly Feature[];
  readonly functions?: AqlFunctions | undefined;
  /** Called if the database is deleted, cleared or upgraded from outside. The session is closed by then. */
  readonly onLost?: (reason: ArangoError) => void;
}

/** How a call is made. */
export interface TransactOptions extends Pick<
  JobOptions<unknown>,
  "footprint" | "signal" | "soleKey" | "number" | "discard"
> {
  /** Makes it a step of that transaction. */
  readonly transactionId?: string | undefined;
}

/** It may be run more than once, so it must change nothing but the database. */
export type Operation<Result> = (context: OperationContext) => Result | Task<Result>;

/** One open database: the engine, its storage, and the cursors and transactions of its callers. */
export class Session {
  readonly store: Store;
  readonly queries: QueryEngine;
  readonly features: readonly Feature[];
  readonly operations: EngineParts["operations"];
  readonly cursors = new Cursors();
  readonly transactions: Transactions;
  readonly upgrade: Upgrade;
  readonly #stored: Stored | undefined;
  readonly #scheduler: Scheduler;
  readonly #sweeps: Sweeps;
  readonly #options: SessionOptions;
  /** What live queries read. Other tabs' writes to anything else wait until a call needs them. */
  readonly #watched = new Set<Footprint>();
  #isStopped = false;

  private constructor(store: Store, stored: Stored | undefined, parts: EngineParts, options: SessionOptions) {
    this.store = store;
    this.queries = new QueryEngine(parts.aql);
    this.queries.sliceMs = pacing.sliceMs / YIELDS_PER_SLICE;
    this.features = options.features;
    this.operations = parts.operations;
    this.#stored = stored;
    this.#options = options;
    this.#scheduler = new Scheduler(store, stored, {
      loaded: () => this.#sweeps.afterLoad(),
      lost: (reason) => this.#lose(reason),
    });
    this.#sweeps = new Sweeps(store, this.#scheduler);
    this.transactions = new Transactions(store, this.#scheduler);
    this.upgrade = new Upgrade(store, this.#scheduler, this.transactions, stored?.peers.turns);
    if (stored) stored.peers.onNews = (names): void => this.#hearOf(names);
  }

  static async open(name: string, options: SessionOptions): Promise<Session> {
    const parts = assembleEngine(options.features);
    const store = new Store(name, parts.store);
    let session: Session | undefined;
    const events = {
      interrupted: (): void => session?.refresh(),
      lost: (reason: ArangoError): void => session && session.#lose(reason),
    };
    const stored = options.storage === "memory" ? undefined : await openStored(store, events);
    const opened = (session = new Session(store, stored, parts, options));
    try {
      for (const [functionName, implementation] of Object.entries(options.functions ?? {}))
        opened.queries.functions.register(functionName, implementation);
      const outdated = opened.#versionError();
      if (outdated) throw outdated;
    } catch (error) {
      opened.stop(toArangoError(error));
      throw error;
    }
    store.subscribe(() => {
      const outdated = opened.#versionError();
      if (outdated) opened.#lose(outdated);
    });
    return opened;
  }

  /** Runs `work` atomically, in its turn, and resolves once all that it wrote or could have seen is stored. */
  transact<Result>(work: Operation<Result>, options: TransactOptions = {}): Promise<Result> {
    const withContext: Work<Result> = (database) =>
      work({ database, queries: this.queries, operations: this.operations });
    const { transactionId } = options;
    this.upgrade.noteActivity();
    if (transactionId !== undefined) return this.transactions.step(transactionId, withContext, options);
    return this.#scheduler.run(withContext, options);
  }

  /** For a call that awaits something, such as a file, before it transacts: later calls do not overtake it. */
  hold<Result>(
    { transactionId, footprint = (): Footprint => WRITES_ALL, signal }: TransactOptions,
    body: (transact: <Inner>(work: Operation<Inner>) => Promise<Inner>) => Promise<Result>,
  ): Promise<Result> {
    const bodyAt = (number: number): Promise<Result> =>
      body((work) => this.transact(work, { transactionId, footprint, signal, number }));
    if (transactionId === undefined) return this.#scheduler.hold(footprint, bodyAt);
    return this.transactions.keepAlive(transactionId, () =>
      this.#scheduler.hold(() => stepFootprint(transactionId, footprint()), bodyAt),
    );
  }

  run<Name extends OperationName>(
    name: Name,
    args: OperationArguments<Name>,
    options?: TransactOptions,
  ): Promise<OperationResult<Name>> {
    return this.transact(
      (context) => startOperation(context, name, args),
      this.optionsFor(name, args, options),
    );
  }

  /** For work that consists of one operation. */
  optionsFor(name: OperationName, args: readonly unknown[], options?: TransactOptions): TransactOptions {
    const { 0: collection, 1: selector } = args as OperationArguments<"readDocument">;
    const readsByKey = name === "readDocument" || name === "readDocumentHeader";
    return {
      transactionId: options?.transactionId,
      signal: options?.signal,
      footprint: () => footprintOf(name, args, this.queries),
      soleKey: readsByKey ? (): string => referencedKey(selector, collection) : undefined,
    };
  }

  /** Runs a query and returns the first batch of its cursor. */
  async query(text: Value, bindVars: Value, options: CursorOptions, call?: TransactOptions): Promise<Batch> {
    checkCursorOptions(options);
    const reach = options.stream ? this.queries.reach(text, bindVars) : undefined;
    if (reach && !mayWrite(reach)) return this.#stream({ text, bindVars, options, reach }, call);
    return this.cursors.open(await this.run("runQuery", [text, bindVars, options], call), options);
  }

  /** Has other tabs' writes to what a live query reads brought in at once. Returns a function that ends this. */
  watch(reach: Footprint): () => void {
    this.#watched.add(reach);
    return () => void this.#watched.delete(reach);
  }

  /** Stores the upgrade, with the version that the session was opened for. */
  endUpgrade(): Promise<boolean> {
    return this.upgrade.end(this.#options.version ?? 0);
  }

  /** Looks for the writes of other tabs. */
  refresh(): void {
    this.#scheduler.committer?.refresh();
  }

  /** Lets go of storage until the tab has been frozen and thawed. */
  rest(): void {
    this.#stored?.peers.turns.end();
    this.#stored?.storage.rest();
  }

  /** Ends the session at once. Calls that are still waiting reject with `reason`. */
  stop(reason = new ArangoError(ErrorNum.shuttingDown, `database "${this.store.name}" is closed`)): void {
    this.#isStopped = true;
    this.#scheduler.stop(reason);
    this.upgrade.stop();
    this.#stored?.peers.close();
    this.#stored?.storage.close(reason);
    this.#sweeps.stop();
    this.transactions.abortAll();
    this.cursors.clear();
  }

  async #stream(query: StreamedQuery, call: TransactOptions = {}): Promise<Batch> {
    const stream = await this.transact(
      ({ database }) => new Stream(this.store, this.#scheduler, this.queries, database, query),
      { ...call, footprint: () => query.reach, discard: (opened) => (opened as Stream).close() },
    );
    return this.cursors.openStream(stream, query.options, call.signal).catch((error: unknown) => {
      // No row is out yet, and by now the collection is in memory.
      if (stream.isTorn && !call.signal?.aborted) return this.#stream(query, call);
      throw error;
    });
  }

  /** A change of structure may be an upgrade, of which even an idle handle is told. */
  #hearOf(names: Names): void {
    if (overlap(names, [CATALOG]) || [...this.#watched].some((reach) => dependsOn(reach, names)))
      this.refresh();
  }

  #lose(reason: ArangoError): void {
    if (this.#isStopped) return;
    this.stop(reason);
    this.#options.onLost?.(reason);
  }

  #versionError(): ArangoError | undefined {
    const { version = Infinity } = this.#options;
    const stored = this.store.catalog.appVersion;
    if (stored <= version) return undefined;
    return new ArangoError(
      ErrorNum.incompatibleVersion,
      `database "${this.store.name}" has been upgraded to version ${stored}, but this code expects ${version}; ` +
        "reload the page to get the newer app",
    );
  }
}
