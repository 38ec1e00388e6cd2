import { ArangoError, ErrorNum, isArangoError } from "../values/errors.ts";
import type { Connection } from "./connection.ts";

const MAX_ATTEMPTS = 5;
/** How long to wait for another tab's upgrade before trying anyway, since that tab may be frozen. */
const LOCK_PATIENCE_MS = 10_000;

/** The lock only spares the other tabs the work: storage accepts one upgrade however many try. */
async function takeTurn(name: string, work: () => Promise<void>): Promise<void> {
  let running: Promise<void> | undefined;
  const locks = typeof navigator === "undefined" ? undefined : (navigator as Partial<Navigator>).locks;
  await locks
    ?.request(
      `zutano-upgrade:${name}`,
      { signal: AbortSignal.timeout(LOCK_PATIENCE_MS) },
      () => (running = work()),
    )
    .catch(() => undefined);
  return running ?? work();
}

/** Runs `migrate` and raises the stored version in one commit, unless another tab has done so. */
export function upgradeTo(
  version: number,
  connection: Connection,
  name: string,
  migrate: (oldVersion: number) => Promise<void>,
): Promise<void> {
  return takeTurn(name, async () => {
    for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
      const oldVersion = await connection.call("beginUpgrade");
      try {
        if (oldVersion < version) await migrate(oldVersion);
      } catch (error) {
        // A failed upgrade is never ended, so nothing that `migrate` still has under way gets stored.
        const wasOvertaken = isArangoError(error) && error.errorNum === ErrorNum.transactionAborted;
        if (wasOvertaken && attempt < MAX_ATTEMPTS) continue;
        throw error;
      }
      if (await connection.call("endUpgrade")) return;
    }
    throw new ArangoError(
      ErrorNum.conflict,
      `other tabs keep writing to "${name}" during its upgrade; close them`,
    );
  });
}
