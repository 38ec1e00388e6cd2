import type { Connection } from "../client/connection.ts";
import type { Database } from "../client/database.ts";
import type { Subscription } from "../client/live-query.ts";
import type { OperationResult } from "../engine/operations/index.ts";
import type { Arrival } from "../engine/operations/sync-arrivals.ts";
import { CONFLICTS_COLLECTION, ledgerName, type SyncState, type Version } from "../store/sync-records.ts";
import { badParameter } from "../values/errors.ts";
import { randomUuid } from "../values/uuid.ts";
import { portable } from "./merge.ts";
import type { Conflict } from "./types.ts";

export interface Summary {
  readonly state: SyncState | null;
  readonly pending: number;
  readonly setAside: number;
  readonly conflicts: number;
}

const SUMMARY = `
  LET setAside = COUNT(FOR record IN @@pending FILTER record.problem RETURN 1)
  RETURN {
    state: FIRST(FOR state IN @@state RETURN state),
    pending: COUNT(@@pending) - setAside,
    setAside,
    conflicts: COUNT(FOR entry IN ${CONFLICTS_COLLECTION} FILTER entry.collection == @name RETURN 1)
  }`;

const LOST_VERSIONS = `
  FOR entry IN ${CONFLICTS_COLLECTION} FILTER entry.collection == @name
  RETURN MERGE(UNSET(entry, "_key", "_id", "_rev"), { id: entry._key, reason: "conflict" })`;

const SET_ASIDE = `
  FOR record IN @@pending FILTER record.problem
  LET local = DOCUMENT(@name, record._key)
  RETURN MERGE(record.problem, {
    id: record._id, collection: @name, key: record._key, base: record.base, local, resolved: local
  })`;

export function connectionOf(db: Database): Connection {
  const connection: unknown = Reflect.get(Object(db) as object, Symbol.for("zutano.connection"));
  if (connection) return connection as Connection;
  throw badParameter("sync needs a database from open() as its first argument");
}

/** One synced collection and its ledgers, as the page reaches them. */
export class LocalCollection {
  readonly name: string;
  /** As last seen; undefined until the collection is tracked. */
  summary: Summary | undefined;
  readonly #db: Database;
  readonly #connection: Connection;
  readonly #stopped: AbortSignal;
  readonly #onSummary: (summary: Summary) => void;
  #id = "";
  #subscription: Subscription | undefined;

  constructor(db: Database, name: string, stopped: AbortSignal, onSummary: (summary: Summary) => void) {
    this.name = name;
    this.#db = db;
    this.#connection = connectionOf(db);
    this.#stopped = stopped;
    this.#onSummary = onSummary;
    stopped.addEventListener("abort", () => this.#subscription?.unsubscribe());
  }

  /** Has the collection tracked, if it is not yet, and returns its state. */
  async begin(): Promise<SyncState> {
    this.#stopped.throwIfAborted();
    const { id, state } = await this.#connection.call("beginSync", this.name);
    this.#stopped.throwIfAborted();
    if (id !== this.#id || !this.#subscription) {
      this.#id = id;
      this.#watch();
    }
    return state;
  }

  /** Does not wait for the live query to notice. */
  async refreshSummary(): Promise<Summary> {
    const [summary] = await this.#rows<Summary>(SUMMARY, this.#summaryVariables());
    return (this.summary = summary as Summary);
  }

  pendingKeys(includeSetAside: boolean): Promise<string[]> {
    return this.#rows(
      "FOR record IN @@pending FILTER @includeSetAside OR !record.problem RETURN record._key",
      {
        "@pending": ledgerName(this.#id, "pending"),
        includeSetAside,
      },
    );
  }

  takeChanges(keys: readonly string[]): Promise<OperationResult<"takeChanges">> {
    return this.#connection.call("takeChanges", this.name, keys, randomUuid());
  }

  async read(keys: readonly string[]): Promise<Map<string, Version>> {
    const query = "FOR key IN @keys RETURN DOCUMENT(@name, key)";
    const versions = keys.length > 0 ? await this.#rows<Version>(query, { name: this.name, keys }) : [];
    return new Map(keys.map((key, i) => [key, portable(key, versions[i] ?? null)]));
  }

  /** Returns null, and changes nothing, if another tab has applied a reply since `state` was read. */
  apply(state: SyncState, arrivals: readonly Arrival[]): Promise<OperationResult<"applySync">> {
    this.#stopped.throwIfAborted();
    return this.#connection.call("applySync", this.name, state, JSON.stringify(arrivals));
  }

  async conflicts(): Promise<Conflict[]> {
    const { name } = this;
    const { id } = await this.#db.collection(name).get();
    const pending = ledgerName(id, "pending");
    type Entry = Conflict & Record<"base" | "local" | "remote" | "resolved", Version>;
    const read = async (source: string, query: string, bindVars: object): Promise<Entry[]> =>
      (await this.#db.collection(source).exists()) ? this.#rows(query, { name, ...bindVars }) : [];
    const entries = await Promise.all([
      read(CONFLICTS_COLLECTION, LOST_VERSIONS, {}),
      read(pending, SET_ASIDE, { "@pending": pending }),
    ]);
    return entries.flat().map((entry) => ({
      ...entry,
      base: portable(entry.key, entry.base),
      local: portable(entry.key, entry.local),
      remote: portable(entry.key, entry.remote),
      resolved: portable(entry.key, entry.resolved),
    }));
  }

  #watch(): void {
    this.#subscription?.unsubscribe();
    this.#subscription = this.#db.live<Summary>(SUMMARY, this.#summaryVariables()).subscribe(
      ([summary]) => this.#onSummary((this.summary = summary as Summary)),
      // The ledgers are gone. The next `begin` creates them again, or reports why it cannot.
      () => (this.#subscription = undefined),
    );
  }

  #summaryVariables(): Record<string, string> {
    const id = this.#id;
    return { name: this.name, "@pending": ledgerName(id, "pending"), "@state": ledgerName(id, "state") };
  }

  async #rows<Row>(query: string, bindVars: Record<string, unknown>): Promise<Row[]> {
    return (await this.#db.query<Row>(query, bindVars)).all();
  }
}
