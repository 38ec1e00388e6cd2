import { batch, signal } from "@preact/signals";
import {
  ErrorNum,
  isArangoError,
  type AqlQuery,
  type Database,
  type ExplainResult,
  type QueryExtra,
} from "zutano";
import type { Draft } from "./notebook.ts";
import { bind } from "./parameters.ts";
import { watch } from "./watch.ts";

export type ViewName = "table" | "json" | "graph" | "map" | "plan";

export interface Rows {
  readonly kind: "rows";
  readonly query: AqlQuery;
  readonly rows: readonly unknown[];
  /** More than `rows` holds if the result is too long to show. */
  readonly count: number;
  /** A live query has none. */
  readonly extra?: QueryExtra;
}

export type Outcome =
  | Rows
  | { readonly kind: "plan"; readonly explanation: ExplainResult }
  | { readonly kind: "error"; readonly query: AqlQuery; readonly error: unknown }
  | { readonly kind: "stopped"; readonly isForced: boolean };

interface Host {
  readonly db: Database;
  restart(): Promise<void>;
}

/** A table of this many rows is still within the height that browsers allow an element. */
const MAX_ROWS = 500_000;
const BATCH_SIZE = 10_000;
const STOPPED: Outcome = { kind: "stopped", isForced: false };

async function fetchRows(db: Database, query: AqlQuery, signal: AbortSignal): Promise<Rows> {
  // There is no time limit, since there is a Stop button.
  const cursor = await db.query(query, { count: true, batchSize: BATCH_SIZE, maxRuntime: 0, signal });
  const rows: unknown[] = [];
  for await (const part of cursor.batches) {
    for (const row of part) rows.push(row);
    if (rows.length >= MAX_ROWS) break;
  }
  await cursor.kill();
  return { kind: "rows", query, rows, count: cursor.count ?? rows.length, extra: cursor.extra };
}

/** Runs one query at a time and holds what came of it. */
export class Runner {
  readonly outcome = signal<Outcome>();
  readonly view = signal<ViewName>("table");
  readonly isRunning = signal(false);
  /** From a press of Stop until the query has ended. */
  readonly isStopping = signal(false);
  /** Whether running a query also follows its changes. */
  readonly isLive = signal(false);
  readonly #host: Host;
  /** Counts up so that the late answer of an abandoned query is not shown. */
  #turn = 0;
  #unwatch: (() => void) | undefined;
  /** Set while a query that is not live runs. */
  #controller: AbortController | undefined;

  constructor(host: Host) {
    this.#host = host;
  }

  run({ text, parameters }: Draft): void {
    const query = bind(text, parameters);
    if (this.isLive.value) this.#follow(query);
    else this.#ask(query, (db, signal) => fetchRows(db, query, signal));
  }

  explain({ text, parameters }: Draft): void {
    const query = bind(text, parameters);
    this.#ask(query, async (db, signal) => ({
      kind: "plan",
      explanation: await db.explain(query, { signal }),
    }));
  }

  /** Keeps the rows as they are. */
  leaveLive(): void {
    this.isLive.value = false;
    this.#unwatch?.();
  }

  /** A write that is already being stored goes on, and shows its result. */
  stop(): void {
    this.leaveLive();
    if (!this.#controller)
      return this.#settle(++this.#turn, this.isRunning.value ? STOPPED : this.outcome.value);
    this.isStopping.value = true;
    this.#controller.abort();
  }

  /** For a query that never pauses, as inside one regular expression. */
  async forceStop(): Promise<void> {
    const turn = ++this.#turn;
    await this.#host.restart();
    this.#settle(turn, { kind: "stopped", isForced: true });
  }

  #ask(query: AqlQuery, work: (db: Database, signal: AbortSignal) => Promise<Outcome>): void {
    if (this.isRunning.value) return;
    const turn = this.#begin();
    const { signal } = (this.#controller = new AbortController());
    work(this.#host.db, signal).then(
      (outcome) => this.#settle(turn, outcome),
      (error: unknown) => {
        const isStopped = signal.aborted && isArangoError(error) && error.errorNum === ErrorNum.queryKilled;
        this.#settle(turn, isStopped ? STOPPED : { kind: "error", query, error });
      },
    );
  }

  #follow(query: AqlQuery): void {
    if (this.isRunning.value) return;
    const turn = this.#begin();
    this.#unwatch = watch(
      this.#host.db,
      query,
      (rows) =>
        this.#settle(turn, { kind: "rows", query, rows: rows.slice(0, MAX_ROWS), count: rows.length }),
      (error) => this.#settle(turn, { kind: "error", query, error }),
    );
  }

  #begin(): number {
    this.#unwatch?.();
    this.isRunning.value = true;
    return ++this.#turn;
  }

  #settle(turn: number, outcome: Outcome | undefined): void {
    if (turn !== this.#turn) return;
    this.#controller = undefined;
    batch(() => {
      this.outcome.value = outcome;
      this.isRunning.value = this.isStopping.value = false;
    });
  }
}
