import type { QueryOptions, QueryResult } from "../aql/query-types.ts";
import { queryOperations } from "../engine/operations/queries.ts";
import type { Catalog } from "../store/catalog.ts";
import type { Change, Commit } from "../store/changes.ts";
import type { Transaction } from "../store/transaction.ts";
import { isIdentical } from "../values/identical.ts";
import { backgroundTimeout, sleep } from "../values/timers.ts";
import type { Value } from "../values/value.ts";
import { LAST_IN_LINE } from "./line.ts";
import type { Operation, Session } from "./session.ts";

/** Changes within this time, or within the time that the last run took, share one run. */
const MIN_DELAY_MS = 8;
/** In case another tab's announcement gets lost, as when it dies right after its commit. */
const POLL_INTERVAL_MS = 3000;

export interface LiveQuery {
  readonly text: Value;
  readonly bindVars: Value;
  readonly options: QueryOptions;
}

function concerns(change: Change, { used, usedCatalog }: Transaction): boolean {
  if (change.kind !== "catalog") return used.includes(change.collectionId);
  const usedPart = ({ collections }: Catalog): string =>
    JSON.stringify(collections.filter(({ id }) => usedCatalog || used.includes(id)));
  return usedPart(change.before) !== usedPart(change.after);
}

/** Delivers a query's rows now and whenever they change. Resolves when `signal` aborts; rejects if a run fails. */
export async function watchQuery(
  session: Session,
  { text, bindVars, options }: LiveQuery,
  deliver: (rows: Value[]) => void,
  signal: AbortSignal,
): Promise<void> {
  const reach = session.queries.reach(text, bindVars);
  let lastRun: Transaction | undefined;
  /** What was committed during the run that is under way, which has yet to show what it reads. */
  let meanwhile: Commit[] | undefined;
  let isDirty = false;
  let wake: (() => void) | undefined;
  const follow = (commit: Commit): void => {
    if (meanwhile) return void meanwhile.push(commit);
    isDirty ||= commit.changes.some((change) => lastRun && concerns(change, lastRun));
    if (isDirty) wake?.();
  };
  const run: Operation<QueryResult> = (context) => {
    [isDirty, lastRun, meanwhile] = [false, context.database, []];
    return queryOperations.runQuery(context, text, bindVars, { ...options, readOnly: true });
  };
  const changeOrPoll = (): Promise<void> =>
    new Promise((resolve) => {
      const cancel = backgroundTimeout(resolve, POLL_INTERVAL_MS);
      wake = (): void => {
        cancel();
        resolve();
      };
    });

  const unsubscribe = session.store.subscribe(follow);
  const unwatch = session.watch(reach);
  signal.addEventListener("abort", () => wake?.());
  try {
    for (let delivered: Value[] | undefined; !signal.aborted;) {
      // Nobody has called the later runs, so no call is made to wait behind one.
      const number = delivered && LAST_IN_LINE;
      const { rows, extra } = await session.transact(run, { footprint: () => reach, signal, number });
      const commits = meanwhile ?? [];
      meanwhile = undefined;
      commits.forEach(follow);
      if (!signal.aborted && !isIdentical(rows, delivered)) deliver((delivered = rows));
      while (!isDirty && !signal.aborted) {
        await changeOrPoll();
        if (!isDirty) session.refresh();
      }
      if (!signal.aborted) await sleep(Math.max(MIN_DELAY_MS, extra.stats.executionTime * 1000));
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    unsubscribe();
    unwatch();
  }
}
