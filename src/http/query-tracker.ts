import type { QueryExtra } from "../aql/query-types.ts";
import { ArangoError, badParameter, ErrorNum, toArangoError } from "../values/errors.ts";
import { describeValue, getAttribute, isObject, type Value, type ValueObject } from "../values/value.ts";

const DEFAULT_PROPERTIES = {
  enabled: true,
  trackSlowQueries: true,
  trackBindVars: true,
  maxSlowQueries: 64,
  slowQueryThreshold: 10,
  slowStreamingQueryThreshold: 10,
  maxQueryStringLength: 4096,
};

interface TrackedQuery {
  readonly id: string;
  readonly text: string;
  readonly bindVars: Value;
  readonly stream: boolean;
  readonly startedAt: number;
  readonly killer: AbortController;
  /** Set once it has run. */
  extra?: QueryExtra;
}

/** Shared by all databases, since a query can be killed from `_system`. */
let lastId = 0;

/** The queries that came over HTTP and are not answered yet, and the latest slow ones. */
export class QueryTracker {
  properties = DEFAULT_PROPERTIES;
  slow: ValueObject[] = [];
  readonly #database: string;
  readonly #running = new Map<string, TrackedQuery>();

  constructor(database: string) {
    this.#database = database;
  }

  get current(): ValueObject[] {
    return [...this.#running.values()].map((query) =>
      this.#describe(query, query.killer.signal.aborted ? "killed" : "executing"),
    );
  }

  configure(changes: ValueObject): void {
    const entries = Object.entries(this.properties).map(([name, before]) => {
      const value = getAttribute(changes, name) ?? before;
      if (typeof value === typeof before && Number(value) >= 0) return [name, value];
      const expected = typeof before === "number" ? "a number of 0 or more" : "true or false";
      throw badParameter(`${name} must be ${expected}, not ${describeValue(value)}`);
    });
    this.properties = Object.fromEntries(entries) as typeof DEFAULT_PROPERTIES;
  }

  /** Returns whether the query is known. */
  kill(id: string): boolean {
    const query = this.#running.get(id);
    query?.killer.abort(
      new ArangoError(ErrorNum.queryKilled, "the query was killed, and has changed nothing"),
    );
    return query !== undefined;
  }

  /** A stream stays listed, and can be killed, until the promise that `restOf` gives for it resolves. */
  async track<Result extends { readonly extra: QueryExtra }>(
    request: Pick<TrackedQuery, "text" | "bindVars" | "stream">,
    jobSignal: AbortSignal | undefined,
    run: (signal?: AbortSignal) => Promise<Result>,
    restOf: (result: Result) => Promise<void> | undefined,
  ): Promise<Result> {
    if (!this.properties.enabled) return run(jobSignal);
    const killer = new AbortController();
    if (jobSignal?.aborted) killer.abort(jobSignal.reason);
    jobSignal?.addEventListener("abort", () => killer.abort(jobSignal.reason));
    const query: TrackedQuery = { ...request, id: String(++lastId), startedAt: Date.now(), killer };
    this.#running.set(query.id, query);
    const end = (exitCode: number): void => {
      this.#running.delete(query.id);
      this.#keepIfSlow(query, exitCode);
    };
    try {
      const result = await run(killer.signal);
      query.extra = result.extra;
      const rest = restOf(result);
      if (rest) void rest.then(() => end(killer.signal.aborted ? ErrorNum.queryKilled : 0));
      else end(0);
      return result;
    } catch (error) {
      end(toArangoError(error).errorNum);
      throw error;
    }
  }

  #keepIfSlow(query: TrackedQuery, exitCode: number): void {
    const { trackSlowQueries, slowQueryThreshold, slowStreamingQueryThreshold, maxSlowQueries } =
      this.properties;
    const threshold = query.stream ? slowStreamingQueryThreshold : slowQueryThreshold;
    if (!trackSlowQueries || Date.now() - query.startedAt < threshold * 1000) return;
    this.slow.push({
      ...this.#describe(query, exitCode === ErrorNum.queryKilled ? "killed" : "finished"),
      exitCode,
    });
    this.slow.splice(0, this.slow.length - maxSlowQueries);
  }

  #describe({ id, text, bindVars, stream, startedAt, extra }: TrackedQuery, state: string): ValueObject {
    const { maxQueryStringLength: maxLength, trackBindVars } = this.properties;
    const { peakMemoryUsage = 0, writesExecuted = 0, writesIgnored = 0 } = extra?.stats ?? {};
    return {
      id,
      database: this.#database,
      user: "root",
      query: text.length > maxLength ? `${text.slice(0, maxLength)}... (${text.length - maxLength})` : text,
      bindVars: trackBindVars && isObject(bindVars) ? bindVars : {},
      started: new Date(startedAt).toISOString().replace(/\.\d+/, ""),
      runTime: (Date.now() - startedAt) / 1000,
      state,
      stream,
      peakMemoryUsage,
      modificationQuery: writesExecuted + writesIgnored > 0,
      warnings: extra?.warnings.length ?? 0,
    };
  }
}
