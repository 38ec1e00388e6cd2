import { ArangoError, ErrorNum, isArangoError, messageOf, type ErrorDetails } from "../values/errors.ts";

const PREFIX = "zutano:";
/** How long deleting waits for a tab that does not let go of the database. */
const BLOCKED_TIMEOUT_MS = 10_000;

/** The name of a database's IndexedDB database, and of its broadcast channel. */
export function storageName(name: string): string {
  return PREFIX + name;
}

export function requireIndexedDb(): IDBFactory {
  if (typeof indexedDB !== "undefined" && indexedDB) return indexedDB;
  throw new ArangoError(
    ErrorNum.disabled,
    'IndexedDB is not available here, so nothing can be stored; pass { storage: "memory" } to do without',
  );
}

export function isQuotaError(error: unknown): boolean {
  return error instanceof Error && error.name === "QuotaExceededError";
}

export function storageError(error: unknown, action: "read" | "write", details?: ErrorDetails): ArangoError {
  if (isArangoError(error)) return error;
  const name = error instanceof Error ? error.name : "Error";
  if (isQuotaError(error)) {
    return new ArangoError(
      ErrorNum.filesystemFull,
      "the browser's storage quota is full; remove documents, truncate or drop a collection, or free other storage, and retry",
      details,
    );
  }
  const errorNum = action === "read" ? ErrorNum.cannotReadFile : ErrorNum.cannotWriteFile;
  return new ArangoError(errorNum, `IndexedDB failed to ${action} (${name}: ${messageOf(error)})`, details);
}

/** Deletes a stored database, if there is one. Handles that have it open, in any tab, are closed. */
export async function deleteDatabase(name: string): Promise<void> {
  const request = requireIndexedDb().deleteDatabase(storageName(name));
  let timer: ReturnType<typeof setTimeout> | undefined;
  await new Promise((resolve, reject) => {
    const blocked = `a tab that does not respond has "${name}" open; it will be deleted when that tab wakes or closes`;
    request.onsuccess = resolve;
    request.onerror = () => reject(storageError(request.error, "write"));
    // No `blocked` event comes as long as a tab has not answered.
    timer = setTimeout(
      () => reject(new ArangoError(ErrorNum.serviceUnavailable, blocked)),
      BLOCKED_TIMEOUT_MS,
    );
  }).finally(() => clearTimeout(timer));
}

/** The names of the stored databases of this origin. */
export async function listDatabases(): Promise<string[]> {
  const databases = await (requireIndexedDb() as Partial<IDBFactory>).databases?.();
  if (!databases) {
    throw new ArangoError(
      ErrorNum.notImplemented,
      "this browser cannot list its databases, since it lacks indexedDB.databases(); open them by name",
    );
  }
  return databases
    .flatMap(({ name }) => (name?.startsWith(PREFIX) ? [name.slice(PREFIX.length)] : []))
    .sort();
}
