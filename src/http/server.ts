import { SYSTEM_DATABASE } from "../engine/operations/about.ts";
import { badParameter } from "../values/errors.ts";
import { describeValue } from "../values/value.ts";
import type { AqlFunctions } from "../session/session.ts";
import { Body } from "./body.ts";
import { HttpCall, type Authenticator, type ServerState } from "./call.ts";
import { Databases } from "./databases.ts";
import { Jobs } from "./jobs.ts";
import { failure, httpError, toResponse, type HttpReply } from "./reply.ts";
import { Router, segmentsOf } from "./router.ts";
import { routes } from "./routes/index.ts";

export interface HandlerOptions {
  /** `"indexeddb"` serves the stored databases of the origin, the same that `open()` sees. Default: `"memory"`. */
  readonly storage?: "memory" | "indexeddb" | undefined;
  /** The database of paths without `/_db/NAME`. It need not be created first. Default: `_system`. */
  readonly database?: string | undefined;
  /** What precedes `/_db` or `/_api` in each path, such as `/arango`. */
  readonly basePath?: string | undefined;
  /** A larger request body is answered with 413. Default: 128 MiB. */
  readonly maxBodyBytes?: number | undefined;
  /** JavaScript functions for AQL, by names such as `MYAPP::SLUG`. */
  readonly functions?: AqlFunctions | undefined;
}

export const METHODS = "DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT";
const MAX_LOGIN_BYTES = 2 ** 16;

/** Takes a request to its route, and the route's reply or error back. */
export class Server implements ServerState {
  readonly basePath: string;
  readonly databases: Databases;
  readonly jobs = new Jobs();
  readonly authenticator: Authenticator | undefined;
  readonly #router = new Router(routes);
  readonly #baseSegments: readonly string[];
  readonly #defaultDatabase: string;
  readonly #maxBodyBytes: number;

  constructor(options: HandlerOptions = {}, authenticator?: Authenticator) {
    const { storage = "memory", database = SYSTEM_DATABASE, basePath = "", maxBodyBytes = 2 ** 27 } = options;
    if (storage !== "memory" && storage !== "indexeddb") {
      throw badParameter(`storage must be "memory" or "indexeddb", not ${describeValue(storage)}`);
    }
    if (typeof database !== "string" || database === "") throw badParameter("database must be a name");
    if (typeof basePath !== "string") throw badParameter('basePath must be a path such as "/arango"');
    if (!(maxBodyBytes > 0)) throw badParameter("maxBodyBytes must be a number above 0");
    this.#baseSegments = segmentsOf(basePath);
    this.basePath = this.#baseSegments.map((segment) => `/${encodeURIComponent(segment)}`).join("");
    this.databases = new Databases(database, { storage, functions: options.functions });
    this.authenticator = authenticator;
    this.#defaultDatabase = database;
    this.#maxBodyBytes = maxBodyBytes;
  }

  handle(request: Request): Promise<Response> {
    return this.#reply(request)
      .then((reply) => toResponse(reply, request))
      .catch((error: unknown) => toResponse(failure(error), request));
  }

  async #reply(request: Request): Promise<HttpReply> {
    const { method, headers } = request;
    if (method === "OPTIONS") return { status: 200, headers: { allow: METHODS } };
    // A service worker also gets the forms that other sites submit to its origin.
    if (request.mode === "navigate" && method !== "GET")
      throw httpError(403, "forms cannot use this API; use fetch");
    const url = new URL(request.url);
    const [databaseName, segments] = this.#locate(url.pathname);
    // Who has not logged in gets to send little, start no job, and learn no database's name.
    const isLogin = segments[0] === "_open";
    if (!isLogin) this.authenticator?.check(headers.get("authorization"));
    const body = await Body.receive(request, isLogin ? MAX_LOGIN_BYTES : this.#maxBodyBytes);
    const call = new HttpCall(this, databaseName, url, headers, body);
    const answer = async (signal?: AbortSignal): Promise<HttpReply> => {
      call.signal = signal;
      if (!isLogin) await this.databases.require(databaseName);
      const { route, placeholders } = this.#router.find(method, segments);
      return route(call, ...placeholders);
    };
    const mode = isLogin ? null : headers.get("x-arango-async");
    if (mode !== "true" && mode !== "store") return answer();
    return this.jobs.submit((signal) => answer(signal).catch(failure), mode === "store");
  }

  #locate(path: string): [databaseName: string, segments: string[]] {
    const segments = segmentsOf(path);
    if (!this.#baseSegments.every((expected) => segments.shift() === expected)) {
      throw httpError(404, `unknown path ${describeValue(path)}; the API is below ${this.basePath}`);
    }
    const [first, name, ...rest] = segments;
    return first === "_db" && name !== undefined ? [name, rest] : [this.#defaultDatabase, segments];
  }
}
