import { ErrorNum, type ArangoError, type AqlQuery, type Database } from "zutano";

/** Follows a query until the returned function is called. That the console closed the handle is no failure. */
export function watch<Row>(
  db: Database,
  query: AqlQuery<Row>,
  next: (rows: Row[]) => void,
  fail: (error: ArangoError) => void,
): () => void {
  const subscription = db.live(query).subscribe(next, (error) => {
    if (error.errorNum !== ErrorNum.shuttingDown) fail(error);
  });
  return () => subscription.unsubscribe();
}
