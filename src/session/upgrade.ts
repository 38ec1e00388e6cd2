import type { Turns } from "../persistence/turns.ts";
import { WRITES_ALL } from "../store/footprint.ts";
import type { Store } from "../store/store.ts";
import { backgroundTimeout, sleep } from "../values/timers.ts";
import { NOTICE_MS } from "./fairness.ts";
import type { Work } from "./job.ts";
import type { Scheduler } from "./scheduler.ts";
import type { Transactions } from "./transactions.ts";

/**
 * An upgrade that makes no call for this long may be waiting for anything, another tab's write included, and
 * lets the other tabs write again. If that costs it the attempt, the next one has more patience.
 */
const PATIENCE_MS = 10_000;
const PATIENCE_GROWTH = 4;

/** Makes all calls from `begin` to `end` one commit, and keeps other tabs from writing meanwhile. */
export class Upgrade {
  readonly #store: Store;
  readonly #scheduler: Scheduler;
  readonly #transactions: Transactions;
  readonly #turns: Turns | undefined;
  /** Set from the first attempt until one is stored. */
  #calledAt: number | undefined;
  #patienceMs = PATIENCE_MS;
  #lastActivity = 0;
  #cancelWatch: (() => void) | undefined;

  constructor(store: Store, scheduler: Scheduler, transactions: Transactions, turns: Turns | undefined) {
    this.#store = store;
    this.#scheduler = scheduler;
    this.#transactions = transactions;
    this.#turns = turns;
  }

  /** Returns the stored version. From now on nothing is stored. Calling it again drops what was done. */
  begin(): Promise<number> {
    if (this.#calledAt !== undefined) this.#patienceMs *= PATIENCE_GROWTH;
    const calledAt = (this.#calledAt ??= Date.now());
    return this.#alone(
      () => undefined,
      async () => {
        this.noteActivity();
        if (this.#turns) {
          do await sleep(NOTICE_MS);
          while (this.#turns.bars(calledAt, "all"));
        }
        await this.#scheduler.committer?.suspend();
        return this.#store.catalog.appVersion;
      },
    );
  }

  /** Stores the upgrade in one commit. Returns false if another tab has written first. */
  end(appVersion: number): Promise<boolean> {
    this.noteActivity();
    return this.#alone(
      (database) => {
        const { catalog } = this.#store;
        if (catalog.appVersion < appVersion) database.setCatalog({ ...catalog, appVersion });
      },
      async () => {
        const isStored = (await this.#scheduler.committer?.resume()) ?? true;
        if (isStored) this.stop();
        return isStored;
      },
    );
  }

  /** Takes the turn, or takes it again. */
  noteActivity(): void {
    if (this.#calledAt === undefined || !this.#turns) return;
    this.#lastActivity = Date.now();
    if (this.#turns.asked === "all") return;
    this.#turns.ask(this.#calledAt, "all");
    this.#watch(this.#turns);
  }

  stop(): void {
    this.#calledAt = undefined;
    this.#cancelWatch?.();
    this.#turns?.end();
  }

  #watch(turns: Turns): void {
    if (!this.#scheduler.isIdle) this.#lastActivity = Date.now();
    this.#cancelWatch?.();
    if (Date.now() - this.#lastActivity > this.#patienceMs) turns.end();
    else this.#cancelWatch = backgroundTimeout(() => this.#watch(turns), PATIENCE_MS / 10);
  }

  /** Runs `work` after all earlier calls, and then `rest` before any later one. */
  #alone<Result>(work: Work<void>, rest: () => Promise<Result>): Promise<Result> {
    return this.#scheduler.hold(
      () => WRITES_ALL,
      async (number) => {
        await this.#scheduler.run(work, { number });
        this.#transactions.abortAll();
        return rest();
      },
    );
  }
}
