import { startOperation } from "../engine/operations/index.ts";
import type { OperationArguments, OperationName, OperationResult } from "../engine/operations/index.ts";
import { ArangoError, ErrorNum } from "../values/errors.ts";
import type { Operation, Session } from "../session/session.ts";
import type { Transaction } from "../store/transaction.ts";
import type { Body } from "./body.ts";
import type { Databases, ServedDatabase } from "./databases.ts";
import type { Jobs } from "./jobs.ts";
import type { HttpReply } from "./reply.ts";

/** Gets the segments that stand in its path's placeholders as further arguments. */
export type Route = (call: HttpCall, ...placeholders: string[]) => HttpReply | Promise<HttpReply>;
/** By method and path, such as `GET /_api/collection/:name`. */
export type Routes = Readonly<Record<string, Route>>;

/** Decides who may use a server. Each method throws an `ArangoError` to refuse. */
export interface Authenticator {
  /** Checks the `Authorization` header. */
  check(authorization: string | null): void;
  checkLogin(username: string, password: string): void;
  issueToken(): string;
}

export interface ServerState {
  readonly basePath: string;
  readonly databases: Databases;
  readonly jobs: Jobs;
  readonly authenticator: Authenticator | undefined;
}

const TRUE_WORDS = ["true", "yes", "on", "y", "1"];

/** One request, as a route sees it. */
export class HttpCall {
  readonly server: ServerState;
  readonly databaseName: string;
  readonly headers: Headers;
  readonly body: Body;
  /** Set for an asynchronous request, which can be canceled. */
  signal: AbortSignal | undefined;
  readonly #search: URLSearchParams;

  constructor(server: ServerState, databaseName: string, url: URL, headers: Headers, body: Body) {
    this.server = server;
    this.databaseName = databaseName;
    this.headers = headers;
    this.body = body;
    this.#search = url.searchParams;
  }

  get transactionId(): string | undefined {
    return this.headers.get("x-arango-trx-id") ?? undefined;
  }

  parameter(name: string): string | undefined {
    return this.#search.get(name) ?? undefined;
  }

  flag(name: string): boolean {
    return TRUE_WORDS.includes(this.parameter(name)?.toLowerCase() ?? "");
  }

  /** Those of the named query parameters that are given, so that the others keep the operation's defaults. */
  options(flags: readonly string[], texts: readonly string[] = []): Record<string, boolean | string> {
    const options: Record<string, boolean | string> = {};
    for (const [name, text] of this.#search) {
      if (flags.includes(name)) options[name] = this.flag(name);
      else if (texts.includes(name)) options[name] = text;
    }
    return options;
  }

  collectionParameter(): string {
    const name = this.parameter("collection");
    if (name) return name;
    throw new ArangoError(ErrorNum.collectionParameterMissing, "name a collection with ?collection=NAME");
  }

  /** Opens the database only when a route asks, so that managing databases stores nothing by itself. */
  database(): Promise<ServedDatabase> {
    return this.server.databases.open(this.databaseName);
  }

  async session(): Promise<Session> {
    return (await this.database()).session;
  }

  async run<Name extends OperationName>(
    name: Name,
    ...args: OperationArguments<Name>
  ): Promise<OperationResult<Name>> {
    return (await this.session()).run(name, args, this);
  }

  /** Like `run`. The status is `syncedStatus` if the request or the collection has `waitForSync`, or else 202. */
  async write<Name extends OperationName>(
    syncedStatus: 200 | 201,
    name: Name,
    ...args: OperationArguments<Name>
  ): Promise<{ status: number; result: OperationResult<Name> }> {
    const session = await this.session();
    let transaction: Transaction | undefined;
    const start: Operation<OperationResult<Name>> = (context) => {
      transaction = context.database;
      return startOperation(context, name, args);
    };
    const options = session.optionsFor(name, args, this);
    const result = await session.transact(start, options);
    return { status: transaction?.waitForSync || this.flag("waitForSync") ? syncedStatus : 202, result };
  }
}
