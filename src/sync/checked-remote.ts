/** Stands between the link and an app's `remote`: checks its replies, and sorts its errors. */
import type { Arrival } from "../engine/operations/sync-arrivals.ts";
import { ArangoError, ErrorNum, messageOf } from "../values/errors.ts";
import { fromInput } from "../values/from-input.ts";
import { isValidKey } from "../values/keys.ts";
import { describeValue, isArray, isObject, type Value } from "../values/value.ts";
import type { LocalChange, PullResult, PushOutcome, Remote, RemoteVersion } from "./types.ts";
import { unlessAborted } from "./waiting.ts";

/** Besides those from 500, the statuses after which the same request may well succeed. */
const PASSING_STATUSES = [408, 409, 425, 429];
const PUSH_STATUSES = ["accepted", "conflict", "refused"];

/** A failure that waiting may cure. */
export class Setback extends Error {
  readonly state: "offline" | "error";
  override readonly cause: Error;

  constructor(state: Setback["state"], cause: Error) {
    super(cause.message);
    this.state = state;
    this.cause = cause;
  }
}

export function toError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(messageOf(thrown), { cause: thrown });
}

/** An error with an HTTP status is the server's answer. Any other means that there was none. */
function classify(thrown: unknown): Error {
  const error = toError(thrown);
  const { code } = Object(thrown) as { code?: unknown };
  if (typeof code !== "number" || code < 400) return new Setback("offline", error);
  return code >= 500 || PASSING_STATUSES.includes(code) ? new Setback("error", error) : error;
}

function malformed(method: string, expected: string, got: unknown): ArangoError {
  return new ArangoError(
    ErrorNum.badParameter,
    `remote.${method} must return ${expected}, but returned ${describeValue(got)}`,
  );
}

function toArrival(method: string, version: RemoteVersion | undefined): Arrival {
  const { key, rev, document, isExcluded } = version ?? {};
  const hasRevision = typeof rev === "string" && rev !== "";
  if (
    isValidKey(key) &&
    (document === null ? hasRevision || rev === null : hasRevision && isObject(document))
  )
    return { key, rev, document, isExcluded } as Arrival;
  throw malformed(method, "versions with a valid key, a string as rev, and a document or null", version);
}

export interface Page extends Omit<PullResult<Value>, "versions"> {
  readonly arrivals: readonly Arrival[];
}

export interface Outcome extends Omit<PushOutcome, "current"> {
  readonly arrival: Arrival;
}

export class CheckedRemote {
  readonly #remote: Remote;
  readonly #signal: AbortSignal;

  constructor(remote: Remote, signal: AbortSignal) {
    this.#remote = remote;
    this.#signal = signal;
  }

  async pull(collection: string, checkpoint: Value): Promise<Page> {
    const result = await this.#ask((signal) => this.#remote.pull({ collection, checkpoint, signal }));
    if (!isArray(result?.versions) || result.checkpoint === undefined)
      throw malformed("pull", "{ versions, checkpoint }", result);
    const { versions, ...page } = result;
    const byKey = new Map<string, Arrival>();
    for (const version of versions) byKey.set(version?.key, toArrival("pull", version));
    return { ...page, arrivals: [...byKey.values()], checkpoint: fromInput(page.checkpoint, "checkpoint") };
  }

  async push(collection: string, clientId: string, changes: readonly LocalChange[]): Promise<Outcome[]> {
    const keys = changes.map(({ key }) => key);
    const outcomes = await this.#ask((signal) =>
      this.#remote.push({ collection, clientId, changes, signal }),
    );
    if (outcomes?.length !== keys.length) throw malformed("push", `${keys.length} outcomes`, outcomes);
    return keys.map((key, i) => {
      const outcome = outcomes[i];
      if (!outcome || !PUSH_STATUSES.includes(outcome.status) || outcome.current?.key !== key)
        throw malformed("push", `{ status, current } for the key "${key}"`, outcome);
      return { ...outcome, arrival: toArrival("push", outcome.current) };
    });
  }

  async #ask<T>(request: (signal: AbortSignal) => Promise<T>): Promise<T> {
    try {
      this.#signal.throwIfAborted();
      return await unlessAborted(Promise.resolve(request(this.#signal)), this.#signal);
    } catch (error) {
      throw classify(error);
    }
  }
}
