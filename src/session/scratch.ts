import type { Transact } from "../transfer/import-file.ts";
import type { Workbench } from "../transfer/restore.ts";
import { ArangoError, ErrorNum } from "../values/errors.ts";
import type { Session } from "./session.ts";

/** Asks the caller of a restore to run its `upgrade` with calls that name this scratch. */
export interface UpgradeNotice {
  readonly scratchId: number;
  readonly oldVersion: number;
}

interface Restore {
  readonly id: number;
  readonly signal: AbortSignal | undefined;
  readonly notify: (notice: UpgradeNotice) => void;
}

/** A session in memory that lasts for part of one restore. It is lent to the caller, since `upgrade` runs there. */
export class Scratch implements Workbench {
  readonly session: Session;
  readonly transact: Transact = (work) => this.session.transact(work, { signal: this.#restore.signal });
  readonly #restore: Restore;
  readonly #onStopped: () => void;
  #onReturned: ((hasSucceeded: boolean) => void) | undefined;

  constructor(session: Session, restore: Restore, onStopped: () => void) {
    this.session = session;
    this.#restore = restore;
    this.#onStopped = onStopped;
  }

  async upgrade(oldVersion: number): Promise<void> {
    const { id, signal, notify } = this.#restore;
    signal?.throwIfAborted();
    signal?.addEventListener("abort", () => this.giveBack(false));
    const returned = new Promise<boolean>((resolve) => (this.#onReturned = resolve));
    notify({ scratchId: id, oldVersion });
    const hasSucceeded = await returned;
    signal?.throwIfAborted();
    if (!hasSucceeded)
      throw new ArangoError(ErrorNum.transactionAborted, "the upgrade failed, so nothing was restored");
  }

  giveBack(hasSucceeded: boolean): void {
    this.#onReturned?.(hasSucceeded);
  }

  stop(): void {
    this.#onStopped();
    this.session.stop(scratchHasEnded());
  }
}

export function scratchHasEnded(): ArangoError {
  return new ArangoError(ErrorNum.shuttingDown, "this handle was for the upgrade of a dump, which has ended");
}
