import type { MethodArguments } from "../session/method-types.ts";
import { ErrorNum, type ArangoError } from "../values/errors.ts";
import type { Connection } from "./connection.ts";

export interface Subscription {
  unsubscribe(): void;
}

/** A query whose rows are delivered again whenever they change. It runs only while subscribed to. */
export class LiveQuery<Row = unknown> {
  readonly #connection: Connection;
  readonly #query: unknown;
  readonly #args: MethodArguments<"watchQuery">;

  constructor(connection: Connection, query: unknown, args: MethodArguments<"watchQuery">) {
    this.#connection = connection;
    this.#query = query;
    this.#args = args;
  }

  /**
   * Calls `next` with the rows now and after each change, from any tab. An error ends the subscription;
   * without an `error` callback it is an unhandled rejection. Closing the database ends it quietly.
   */
  subscribe(next: (rows: Row[]) => void, error?: (error: ArangoError) => void): Subscription {
    const controller = new AbortController();
    const { signal } = controller;
    const onNotice = (rows: Row[]): void => (signal.aborted ? undefined : next(rows));
    void this.#connection
      .callWith({ onNotice, signal, query: this.#query }, "watchQuery", ...this.#args)
      .catch((failure: ArangoError) => {
        if (signal.aborted || failure.errorNum === ErrorNum.shuttingDown) return;
        if (!error) throw failure;
        error(failure);
      });
    return { unsubscribe: () => controller.abort() };
  }
}
