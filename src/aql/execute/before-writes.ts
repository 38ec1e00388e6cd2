import type { DatabaseAccess } from "../../store/access.ts";

/** The database as a query sees it: writes to the named collections take effect, but reads do not show them. */
export function hideWrites(database: DatabaseAccess, written: readonly string[]): DatabaseAccess {
  if (written.length === 0) return database;
  const views = new Map(written.map((name) => [name, database.collection(name).asItWas()]));
  return {
    databaseName: database.databaseName,
    catalogVersion: database.catalogVersion,
    collection: (name) => views.get(name) ?? database.collection(name),
    findCollection: (name) => views.get(name) ?? database.findCollection(name),
    listCollections: () => database.listCollections(),
  };
}
