/**
 * If Chromium is killed while LevelDB appends to its log file, the next session appends behind the torn record,
 * and the one after that finds the file corrupt and deletes all of the origin's IndexedDB data
 * (https://github.com/google/leveldb/issues/1287). The risk grows with the size of a write. So a large one is
 * announced first, and whoever finds an announcement left over makes LevelDB move on to a new file.
 */
import { deleteDB, openDB } from "idb";
import { IS_CHROMIUM } from "../values/browser.ts";
import { randomUuid } from "../values/uuid.ts";
import type { Connection } from "./connection.ts";
import { isQuotaError, requireIndexedDb } from "./databases.ts";
import { fillerRecord, valueToRecords } from "./records.ts";

/** Keys in the log store. Strings sort before the keys of its entries. */
export const UNFINISHED = "unfinished";
const FILLER = "filler";
/** Begins the names of empty databases. */
const SCRATCH = "zutano-scratch:";

/** For a smaller write, the announcement would be about as risky as the write. */
const LARGE_WRITE_BYTES = 16_384;
/** A little more than the 4 MiB after which LevelDB starts a new file. */
const FILLERS_PER_FILE = 90;

/** Runs `write`, which must delete `UNFINISHED` if it is announced. */
export async function writeAnnounced(
  connection: Connection,
  bytes: number,
  write: (isAnnounced: boolean) => Promise<boolean>,
): Promise<boolean> {
  if (!IS_CHROMIUM || bytes < LARGE_WRITE_BYTES) return write(false);
  const [record] = valueToRecords(UNFINISHED);
  await connection.write(["log"], false, (transaction) => [
    transaction.objectStore("log").put(record, UNFINISHED),
  ]);
  try {
    return await write(true);
  } catch (error) {
    if (isQuotaError(error)) await withdrawAnnouncement(connection);
    throw error;
  }
}

/** Announces `work` in a way that a full quota allows: by an empty database, which is deleted afterwards. */
export async function withScratchDatabase(work?: () => Promise<void>): Promise<void> {
  const name = SCRATCH + randomUuid();
  (await openDB(name)).close();
  try {
    await work?.();
  } finally {
    await deleteDB(name);
  }
}

/** The announcements by `withScratchDatabase` that are left over. */
export async function findScratches(): Promise<string[]> {
  const databases = IS_CHROMIUM
    ? await requireIndexedDb()
        .databases()
        .catch(() => [])
    : [];
  return databases.map(({ name = "" }) => name).filter((name) => name.startsWith(SCRATCH));
}

export async function leaveTornFile(connection: Connection, scratches: readonly string[]): Promise<void> {
  if (!IS_CHROMIUM) return;
  const filler = fillerRecord();
  // It fills two files, since LevelDB starts the third only when it is done with the first.
  for (let file = 0; file < 2; file++) {
    try {
      await connection.write(["log"], false, (transaction) => {
        const log = transaction.objectStore("log");
        for (let i = 0; i < FILLERS_PER_FILE; i++) log.put(filler, FILLER);
        return [log.delete(FILLER)];
      });
    } catch (error) {
      // Chromium checks the quota after it has written.
      if (!isQuotaError(error)) throw error;
    }
  }
  await withdrawAnnouncement(connection);
  for (const name of scratches) await deleteDB(name);
}

function withdrawAnnouncement(connection: Connection): Promise<unknown> {
  return connection.write(["log"], false, (transaction) => [
    transaction.objectStore("log").delete(UNFINISHED),
  ]);
}
