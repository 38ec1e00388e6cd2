import { useEffect, useState } from "react";
import type { AqlQuery } from "../client/aql.ts";
import type { Database } from "../client/database.ts";
import type { Subscription } from "../client/live-query.ts";
import { messageOf, toArangoError, type ArangoError } from "../values/errors.ts";
import { fromInput } from "../values/from-input.ts";

/** Exactly one of the three is set, so a check of any two narrows the third. */
export type LiveQueryResult<Row> =
  | { readonly rows: undefined; readonly error: undefined; readonly isLoading: true }
  | { readonly rows: Row[]; readonly error: undefined; readonly isLoading: false }
  | { readonly rows: undefined; readonly error: ArangoError; readonly isLoading: false };

type Source = Pick<Database, "live">;
type Opening = Source | PromiseLike<Source | null | undefined> | null | undefined;

/** A result, with what was asked, so that it is never passed off as the answer to another query. */
interface Answer<Row> {
  readonly db: Opening;
  readonly key: string;
  readonly result: LiveQueryResult<Row>;
}

const LOADING = { rows: undefined, error: undefined, isLoading: true } as const;

/** A text that equal queries share, however they were built. Bind values that are no JSON fail later, in `live`. */
function keyOf(text: string, bindVars: object | undefined): string {
  try {
    const values = Object.entries(fromInput(bindVars ?? {}, "bindVars") ?? {});
    return JSON.stringify([text, values.sort(([a], [b]) => (a < b ? -1 : 1))]);
  } catch (error) {
    return `${text} ${messageOf(error)}`;
  }
}

/**
 * The rows of a query, kept current as the data changes in any tab. It is loading while `db` is undefined or
 * a pending promise, on a server, and from a change of the query until its first rows.
 *
 * @example
 * const { rows, error, isLoading } = useLiveQuery<Note>(db, aql`FOR n IN notes FILTER n.tag == ${tag} RETURN n`);
 */
export function useLiveQuery<Row = unknown>(
  db: Opening,
  query: AqlQuery<Row> | string,
  bindVars?: Readonly<Record<string, unknown>>,
): LiveQueryResult<Row> {
  const [text, values] = typeof query === "string" ? [query, bindVars] : [query.query, query.bindVars];
  const key = keyOf(text, values);
  const [answer, setAnswer] = useState<Answer<Row>>();

  // `key` stands for `text` and `values`, which are new objects in each render.
  useEffect(() => {
    let isCurrent = true;
    let subscription: Subscription | undefined;
    const show = (result: LiveQueryResult<Row>): void => {
      if (isCurrent) setAnswer({ db, key, result });
    };
    const fail = (error: unknown): void =>
      show({ rows: undefined, error: toArangoError(error), isLoading: false });
    Promise.resolve(db)
      .then((opened) => {
        if (!isCurrent) return;
        subscription = opened
          ?.live<Row>(text, values)
          .subscribe((rows) => show({ rows, error: undefined, isLoading: false }), fail);
      })
      .catch(fail);
    return () => {
      isCurrent = false;
      subscription?.unsubscribe();
      // These rows are no longer kept current, so they must not come back if the query does.
      setAnswer(undefined);
    };
  }, [db, key]);

  return answer && answer.db === db && answer.key === key ? answer.result : LOADING;
}
