import type { QueryOptions } from "../aql/query-types.ts";
import { queryOperations } from "../engine/operations/queries.ts";
import type { Commit } from "../store/changes.ts";
import { backgroundTimeout } from "../values/timers.ts";
import { isArray, isObject, type Value } from "../values/value.ts";
import type { Session } from "./session.ts";

/** Changes within this time, or within the time that the last run took, share one run. */
const MIN_DELAY_MS = 8;
/** In case another tab's announcement gets lost, as when it dies right after its commit. */
const POLL_INTERVAL_MS = 3000;

export interface LiveQuery {
  readonly text: Value;
  readonly bindVars: Value;
  readonly options: QueryOptions;
}

/** Stricter than AQL's equality, to which `{}` and `{ a: null }` are the same. */
function isIdentical(a: Value | undefined, b: Value | undefined): boolean {
  if (a === b) return true;
  if (isArray(a) && isArray(b))
    return a.length === b.length && a.every((element, i) => isIdentical(element, b[i]));
  if (!isObject(a) || !isObject(b)) return false;
  const names = Object.keys(a);
  return names.length === Object.keys(b).length && names.every((name) => isIdentical(a[name], b[name]));
}

/** Delivers a query's rows now and whenever they change. Resolves when `signal` aborts; rejects if a run fails. */
export async function watchQuery(
  session: Session,
  { text, bindVars, options }: LiveQuery,
  deliver: (rows: Value[]) => void,
  signal: AbortSignal,
): Promise<void> {
  let used: ReadonlySet<string> = new Set();
  let isDirty = false;
  let wake: (() => void) | undefined;
  const follow = ({ changes }: Commit): void => {
    isDirty ||= changes.some((change) => change.kind === "catalog" || used.has(change.collectionId));
    if (isDirty) wake?.();
  };
  const sleep = (milliseconds: number): Promise<void> =>
    new Promise((resolve) => setTimeout(resolve, milliseconds));
  const changeOrPoll = (): Promise<void> =>
    new Promise((resolve) => {
      const cancel = backgroundTimeout(resolve, POLL_INTERVAL_MS);
      wake = (): void => {
        cancel();
        resolve();
      };
    });

  const unsubscribe = session.store.subscribe(follow);
  signal.addEventListener("abort", () => wake?.());
  try {
    for (let delivered: Value[] | undefined; !signal.aborted;) {
      const { rows, extra } = await session.transact((context) => {
        isDirty = false;
        used = context.database.used;
        return queryOperations.runQuery(context, text, bindVars, { ...options, readOnly: true });
      });
      if (!signal.aborted && !isIdentical(rows, delivered)) deliver((delivered = rows));
      while (!isDirty && !signal.aborted) {
        await changeOrPoll();
        if (!isDirty) session.refresh();
      }
      if (!signal.aborted) await sleep(Math.max(MIN_DELAY_MS, extra.stats.executionTime * 1000));
    }
  } finally {
    unsubscribe();
  }
}
