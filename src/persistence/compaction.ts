/**
 * On disk, Chromium keeps IndexedDB in LevelDB, and counts what was deleted, and even what it refused to store,
 * until LevelDB merges the files that hold it. No call asks for that, but two things that a full quota allows
 * bring it about. Deleting a database, however empty, merges the newest files. And a file is merged with the
 * older ones below it once about a hundred lookups have searched it in vain.
 */
import { IS_CHROMIUM } from "../values/browser.ts";
import type { Connection } from "./connection.ts";
import { withScratchDatabase } from "./torn-writes.ts";

/** LevelDB allows a file one fruitless lookup per 16 kB, and its files have 2 MB. */
const LOOKUPS_PER_PLACE = 140;
/** A little less than a file holds. */
const PAGES_PER_PLACE = 32;
const MAX_PLACES = 100;
const MAX_ROUNDS = 12;
const MAX_POLLS = 50;
/** Looking at the usage adds a little to it. */
export const NOISE_BYTES = 8000;

export interface Compaction {
  /** The ids of all pages that were written, or refused, are below this. */
  readonly pageIds: number;
  /** The browser merges in the background. It counts as done when the usage has stood still this long. */
  readonly pauseMs: number;
  /** If merging the newest files brings the usage back to about this, the others are spared. */
  readonly enough?: number;
}

/** Makes the browser give back the room of what was deleted before, or by `deleting`. Returns the usage. */
export async function compact(
  connection: Connection,
  { pageIds, pauseMs, enough = -Infinity }: Compaction,
  deleting?: () => Promise<void>,
): Promise<number> {
  if (!IS_CHROMIUM) {
    await deleting?.();
    return 0;
  }
  const settle = (): Promise<number> => settledUsage(connection, pauseMs);
  await withScratchDatabase(deleting);
  let usage = await settle();
  if (usage < enough + NOISE_BYTES) return usage;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const before = usage;
    await searchInVain(connection, pageIds, round);
    usage = await settle();
    if (Math.abs(usage - before) >= NOISE_BYTES) continue;
    // A merged file that was being read stays until the next merge. If this one leaves such files, it goes on.
    await withScratchDatabase();
    usage = await settle();
    if (usage < before + NOISE_BYTES) break;
  }
  return usage;
}

async function searchInVain(connection: Connection, pageIds: number, round: number): Promise<void> {
  const step = Math.max(PAGES_PER_PLACE, pageIds / MAX_PLACES);
  const shift = (0.5 + round * 0.3) % 1;
  // No record has any of these keys.
  const ends: IDBValidKey[] = [0, [Infinity], [[]]];
  const among = Array.from({ length: Math.ceil(pageIds / step) }, (_, i) => [(i + shift) * step]);
  for (const [store, keys] of [
    ["log", ends],
    ["pages", [...ends, ...among]],
  ] as const) {
    for (const key of keys) {
      await connection.read([store], (transaction) => {
        for (let i = 0; i < LOOKUPS_PER_PLACE; i++) transaction.objectStore(store).get(key);
        return () => undefined;
      });
    }
  }
}

async function settledUsage(connection: Connection, pauseMs: number): Promise<number> {
  let usage = await currentUsage(connection);
  for (let poll = 0, isStill = false; poll < MAX_POLLS && !isStill; poll++) {
    await new Promise((resolve) => setTimeout(resolve, pauseMs));
    const before = usage;
    usage = await currentUsage(connection);
    isStill = Math.abs(usage - before) < NOISE_BYTES;
  }
  return usage;
}

/** Chromium measures its files anew only after a write. It is 0 on plain HTTP pages, which are not told. */
async function currentUsage(connection: Connection): Promise<number> {
  await connection.write(["log"], false, (transaction) => [transaction.objectStore("log").delete(0)]);
  const estimate = await (navigator as Partial<Navigator>).storage?.estimate();
  return estimate?.usage ?? 0;
}
