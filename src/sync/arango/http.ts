import { ArangoError, badParameter, ErrorNum } from "../../values/errors.ts";
import { describeValue, getAttribute, type Value } from "../../values/value.ts";
import { positiveInteger } from "../options.ts";
import { unlessAborted, withDeadline } from "../waiting.ts";

export type Credentials =
  { readonly username: string; readonly password?: string } | { readonly token: string };

export interface ServerOptions {
  /** A single server or a coordinator, such as `https://db.example.com:8529`. */
  readonly url: string;
  /** Default: `_system`. */
  readonly databaseName?: string;
  /** A function is called before the first request, and again whenever the server answers 401. */
  readonly auth?: Credentials | (() => Credentials | Promise<Credentials>);
  /** Milliseconds after which a request is given up. Default: 60,000. */
  readonly timeout?: number;
  /** Takes the place of the global `fetch`. */
  readonly fetch?: (request: Request) => Promise<Response>;
}

/** What a write of many documents answers for each. */
export type Written =
  | { readonly error?: undefined; readonly _rev: string }
  | { readonly error: true; readonly errorNum: number; readonly errorMessage: string };

interface CursorBatch<Row> {
  readonly result: Row[];
  readonly hasMore: boolean;
  readonly id?: string;
}

function authorizationOf(credentials: Credentials): string {
  const { token, username, password = "" } = Object(credentials) as Partial<Record<string, string>>;
  if (typeof token === "string") return `Bearer ${token}`;
  if (typeof username !== "string") throw badParameter("auth must give { username, password } or { token }");
  const bytes = new TextEncoder().encode(`${username}:${password}`);
  return `Basic ${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))}`;
}

/** A proxy in front of the server may answer without ArangoDB's error body. */
async function errorOf(response: Response): Promise<ArangoError> {
  const body = (await response.json().catch(() => null)) as Value;
  const errorNum = getAttribute(body, "errorNum");
  const message = getAttribute(body, "errorMessage");
  return new ArangoError(
    typeof errorNum === "number" ? errorNum : response.status,
    `the server answered ${response.status}${typeof message === "string" ? `: ${message}` : ""}`,
    { code: response.status },
  );
}

function resolveUrl(url: string): string {
  const page = typeof location === "undefined" ? undefined : location.href;
  if (typeof url === "string" && (/^https?:\/\//i.test(url) || (page && url.startsWith("/"))))
    return new URL(url, page).href.replace(/\/+$/, "");
  throw badParameter(
    `url must be an address such as "https://db.example.com:8529", not ${describeValue(url)}`,
  );
}

/** One database on an ArangoDB server. */
export class Server {
  readonly #options: ServerOptions;
  readonly #root: string;
  readonly #timeout: number;
  #authorization: Promise<string> | undefined;

  constructor(options: ServerOptions) {
    const { url, databaseName = "_system", timeout = 60_000 } = options;
    this.#options = options;
    this.#root = `${resolveUrl(url)}/_db/${encodeURIComponent(databaseName)}/_api/`;
    this.#timeout = positiveInteger("timeout", timeout);
  }

  request<T>(method: string, path: string, body: unknown, signal: AbortSignal | undefined): Promise<T> {
    return withDeadline(this.#timeout, signal, (limited) =>
      unlessAborted(this.#send(method, path, JSON.stringify(body), limited) as Promise<T>, limited),
    );
  }

  async query<Row>(query: string, bindVars: object, signal: AbortSignal | undefined): Promise<Row[]> {
    // Every query here has a limit of its own, so one batch usually holds all rows.
    const body = { query, bindVars, batchSize: 100_000 };
    let batch = await this.request<CursorBatch<Row>>("POST", "cursor", body, signal);
    let rows = batch.result;
    while (batch.hasMore) {
      batch = await this.request("POST", `cursor/${batch.id}`, undefined, signal);
      rows = rows.concat(batch.result);
    }
    return rows;
  }

  /** Inserts (POST), replaces (PUT) or updates (PATCH) documents, each on its own and only at its `_rev`. */
  async write(
    method: "POST" | "PUT" | "PATCH",
    collection: string,
    documents: readonly object[],
    signal: AbortSignal | undefined,
  ): Promise<Written[]> {
    const precondition = method === "POST" ? "" : "&ignoreRevs=false";
    const path = `document/${encodeURIComponent(collection)}?waitForSync=true${precondition}`;
    const results = await this.request<Written[]>(method, path, documents, signal);
    if (results.length === documents.length) return results;
    throw new ArangoError(
      ErrorNum.internal,
      `the server did not answer for each document in "${collection}"`,
    );
  }

  async #send(method: string, path: string, body: string | undefined, signal: AbortSignal): Promise<unknown> {
    const { auth, fetch: send = fetch } = this.#options;
    for (let isRepeat = false; ; isRepeat = true) {
      // The second header keeps the browser from asking the user for a password.
      const headers = new Headers({ "content-type": "application/json", "x-omit-www-authenticate": "true" });
      const authorization = auth && (this.#authorization ??= this.#authorize(auth));
      const forget = (): void => {
        if (this.#authorization === authorization) this.#authorization = undefined;
      };
      try {
        if (authorization) headers.set("authorization", await unlessAborted(authorization, signal));
      } catch (error) {
        forget();
        throw error;
      }
      const response = await send(new Request(this.#root + path, { method, headers, body, signal }));
      if (response.ok) return response.json();
      const error = await errorOf(response);
      if (response.status === 401) forget();
      if (response.status !== 401 || isRepeat || typeof auth !== "function") throw error;
    }
  }

  async #authorize(auth: NonNullable<ServerOptions["auth"]>): Promise<string> {
    return authorizationOf(typeof auth === "function" ? await auth() : auth);
  }
}
