/** The records that can go when the quota is full, which admits only transactions that put nothing. */
import { compact, type Compaction } from "./compaction.ts";
import { keysUnder, type Connection } from "./connection.ts";
import { isQuotaError } from "./databases.ts";
import { pagesOf, sizeOfPages, type Manifest } from "./manifest.ts";
import { FILLER_BYTES, fillerRecord } from "./records.ts";
import { UNFINISHED, writeAnnounced } from "./torn-writes.ts";

const RESERVE = "reserve";
/** A smaller database does without a reserve. */
const MIN_PAGE_BYTES = 512 * 1024;
/** Chromium admits writes by an estimate of their size, so the usage can end up some 50 kB above the quota. */
const MIN_RESERVE_PARTS = 5;
/** The manifest, and the list of what is removed, grow with the database. */
const RESERVE_SHARE = 1 / 64;
/** Chromium copies what a transaction deletes. A copy that reaches LevelDB's older files is hard to get rid of. */
const DELETIONS_AT_ONCE = 16;

type PageKey = [id: number | typeof RESERVE, part: number];

export function reserveBytes(manifest: Manifest): number {
  const bytes = sizeOfPages(manifest);
  return bytes > MIN_PAGE_BYTES ? MIN_RESERVE_PARTS * FILLER_BYTES + bytes * RESERVE_SHARE : 0;
}

/** Brings the reserve to its size, as far as there is room. Returns false if there was too little. */
export async function holdReserve(connection: Connection, manifest: Manifest): Promise<boolean> {
  const wanted = Math.floor(reserveBytes(manifest) / FILLER_BYTES);
  let held = await connection.read(["pages"], (transaction) => {
    const last = transaction.objectStore("pages").openKeyCursor(keysUnder(RESERVE), "prev");
    return () => (last.result ? (last.result.key as PageKey)[1] + 1 : 0);
  });
  if (held > 2 * wanted) {
    await writeAnnounced(connection, (held - wanted) * FILLER_BYTES, () =>
      connection.write(["log", "pages"], false, (transaction) => [
        transaction.objectStore("log").delete(UNFINISHED),
        transaction.objectStore("pages").delete(IDBKeyRange.bound([RESERVE, wanted], [RESERVE, held])),
      ]),
    );
  }
  for (let count = wanted - held; count > 0; count = Math.min(count, wanted - held)) {
    const records = Array<Uint8Array>(count).fill(fillerRecord());
    try {
      await writeAnnounced(connection, count * FILLER_BYTES, () =>
        connection.write(["log", "pages"], false, (transaction) => {
          transaction.objectStore("log").delete(UNFINISHED);
          return records.map((record, i) =>
            transaction.objectStore("pages").put(record, [RESERVE, held + i]),
          );
        }),
      );
      held += count;
    } catch (error) {
      if (!isQuotaError(error)) throw error;
      count >>= 1;
    }
  }
  return held >= wanted;
}

/**
 * Deletes the pages that a manifest has left behind, which no later one needs either, and gets their room back.
 * Returns the usage.
 */
export async function clearOut(
  connection: Connection,
  manifest: Manifest,
  withReserve: boolean,
  compaction: Compaction,
): Promise<number> {
  const used = new Set<unknown>(pagesOf(manifest).map(([id]) => id));
  const keys = await connection.read(["pages"], (transaction) => {
    const ranges = [IDBKeyRange.bound([-1], [manifest.nextPageId])];
    if (withReserve) ranges.push(keysUnder(RESERVE));
    const requests = ranges.map((range) => transaction.objectStore("pages").getAllKeys(range));
    return () => requests.flatMap(({ result }) => result as PageKey[]);
  });
  // From the end, since the reserve is told by its last part.
  const unused = keys.filter(([id]) => !used.has(id)).reverse();
  return compact(connection, compaction, async () => {
    while (unused.length > 0) {
      const some = unused.splice(0, DELETIONS_AT_ONCE);
      await connection.write(["pages"], false, (transaction) =>
        some.map((key) => transaction.objectStore("pages").delete(key)),
      );
    }
  });
}
