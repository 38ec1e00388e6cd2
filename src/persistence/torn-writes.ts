/**
 * If Chromium is killed while LevelDB appends to its log file, the next session appends behind the torn record,
 * and the one after that finds the file corrupt and deletes all of the origin's IndexedDB data
 * (https://github.com/google/leveldb/issues/1287). The risk grows with the size of a write. So a large one is
 * announced first, and whoever finds an announcement left over makes LevelDB move on to a new file.
 */
import { IS_CHROMIUM } from "../values/browser.ts";
import type { Connection } from "./connection.ts";
import { fillerRecord, sizeOfRecords, valueToRecords } from "./records.ts";

/** Keys in the log store. Strings sort before the keys of its entries. */
export const UNFINISHED = "unfinished";
const FILLER = "filler";

/** For a smaller write, the announcement would be about as risky as the write. */
const LARGE_WRITE_BYTES = 16_384;
/** A little more than the 4 MiB after which LevelDB starts a new file. */
const FILLERS_PER_FILE = 90;

/** Returns whether it has announced the write, which must then delete `UNFINISHED`. */
export async function announceIfLarge(
  connection: Connection,
  records: readonly Uint8Array[],
): Promise<boolean> {
  if (!IS_CHROMIUM || sizeOfRecords(records) < LARGE_WRITE_BYTES) return false;
  const [record] = valueToRecords(UNFINISHED);
  return connection.write(["log"], false, (transaction) => [
    transaction.objectStore("log").put(record, UNFINISHED),
  ]);
}

/** It fills two files, since LevelDB starts the third only when it is done with the first. */
export async function leaveTornFile(connection: Connection): Promise<void> {
  const filler = fillerRecord();
  for (let file = 0; file < 2; file++) {
    await connection.write(["log"], false, (transaction) => {
      const log = transaction.objectStore("log");
      for (let i = 0; i < FILLERS_PER_FILE; i++) log.put(filler, FILLER);
      return [log.delete(FILLER)];
    });
  }
  await connection.write(["log"], false, (transaction) => [
    transaction.objectStore("log").delete(UNFINISHED),
  ]);
}
