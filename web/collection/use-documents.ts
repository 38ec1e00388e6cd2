import { useEffect, useState } from "preact/hooks";
import { aql, type Database, type Document } from "zutano";
import { watch } from "../state/watch.ts";

export const PAGE_LENGTH = 1000;

export interface DocumentPage {
  readonly documents?: readonly Document[];
  readonly offset: number;
  readonly hasMore: boolean;
  readonly error?: unknown;
}

/** One page of the documents with a value that contains `search`, kept up to date. */
export function useDocuments(db: Database, collection: string, search: string, offset: number): DocumentPage {
  const [page, setPage] = useState<DocumentPage>({ offset, hasMore: false });
  useEffect(() => {
    const values = aql`CONCAT_SEPARATOR("\n", VALUES(UNSET(doc, "_id", "_rev")))`;
    const query = aql<Document>`
      FOR doc IN ${db.collection(collection)}
        ${search ? aql`FILTER CONTAINS(LOWER(${values}), LOWER(${search}))` : undefined}
        LIMIT ${offset}, ${PAGE_LENGTH + 1}
        RETURN doc`;
    return watch(
      db,
      query,
      (rows) =>
        setPage({ documents: rows.slice(0, PAGE_LENGTH), offset, hasMore: rows.length > PAGE_LENGTH }),
      (error) => setPage({ error, offset, hasMore: false }),
    );
  }, [db, collection, search, offset]);
  return page;
}
