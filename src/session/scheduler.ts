import type { Need } from "../persistence/early-reads.ts";
import { Peers } from "../persistence/peers.ts";
import { Storage } from "../persistence/storage.ts";
import { NotLoaded, type Store } from "../store/store.ts";
import { ArangoError, ErrorNum, toArangoError } from "../values/errors.ts";
import { WaitingRoom } from "./waiting-room.ts";

/** Without a word from other tabs for this long, a call first looks whether they have written. */
const MAX_UNCHECKED_MS = 5000;
/** How many races a tab loses in a row before it asks the others for a turn. */
const LOSSES_BEFORE_ASKING = 2;

export interface JobOptions<T> {
  /** Takes back what a run did outside the store, before the job is run again or rejected. */
  readonly discard?: (result: T) => void;
  /** The job sees only a snapshot, so its result depends neither on storage nor on other tabs. */
  readonly isolated?: boolean;
  /** The job reads one document and nothing else, so it need not wait for the rest of its collection. */
  readonly soleKey?: (() => string) | undefined;
}

interface Job extends JobOptions<unknown> {
  readonly number: number;
  readonly work: () => unknown;
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: ArangoError) => void;
}

/** A job that has run. Its outcome is held back until the commits that it could have seen are stored. */
interface Outcome {
  readonly job: Job;
  readonly result: unknown;
  readonly error: ArangoError | undefined;
  readonly commitsSeen: number;
  readonly wrote: boolean;
}

export interface SchedulerEvents {
  /** A collection has come into memory. */
  loaded(): void;
  /** The database is gone for good. */
  lost(reason: ArangoError): void;
}

/**
 * Runs synchronous jobs against a store that is kept in IndexedDB. A job may run more than once: when
 * it needs a collection that is not loaded, or when another tab has written first.
 */
export class Scheduler {
  readonly #events: SchedulerEvents;
  #storage: Storage | undefined;
  #peers: Peers | undefined;
  /** Jobs that wait for this tab to catch up. */
  #queued: Job[] = [];
  #held: Outcome[] = [];
  readonly #waiting = new WaitingRoom<Job>({
    ready: (jobs, isLoaded) => this.#afterLoading(jobs, isLoaded),
    failed: (jobs, error) => this.#fail(jobs, error),
    mayRunNow: () => !this.#mustQueue(),
    runEarly: (job) => this.#execute(job, true),
  });
  #jobCount = 0;
  #isBehind = false;
  /** Set while the store must not change under a read or write of storage. */
  #isPaused = false;
  #isSuspended = false;
  #lastChecked = Date.now();
  #losses = 0;
  /** When the jobs now held began to run again, which tells how long an attempt takes. */
  #attemptStart = 0;
  #working: Promise<void> | undefined;
  #stopped: ArangoError | undefined;

  constructor(events: SchedulerEvents) {
    this.#events = events;
  }

  /** Until this is called, the store lives in memory only. */
  async attachStorage(store: Store): Promise<void> {
    let announced = 0;
    const currentSequence = (): number => this.#storage?.sequence ?? 0;
    this.#peers = new Peers(store.name, currentSequence, (sequence) => {
      announced = Math.max(announced, sequence);
      if (this.#storage && sequence > this.#storage.sequence) this.refresh();
    });
    this.#storage = await Storage.open(store, {
      interrupted: () => this.refresh(),
      lost: (reason) => this.#events.lost(reason),
    });
    if (announced > this.#storage.sequence) this.refresh();
  }

  run<T>(work: () => T, options?: JobOptions<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (!options?.isolated && this.#mayBeBehind()) this.refresh();
      const { discard, isolated, soleKey } = options ?? {};
      this.#submit({ number: this.#jobCount++, work, resolve, reject, discard, isolated, soleKey } as Job);
    });
  }

  /** Looks for the writes of other tabs before the next job runs. */
  refresh(): void {
    if (!this.#storage) return;
    this.#isBehind = true;
    this.#wake();
  }

  /** Lets go of storage until the tab has been frozen and thawed. */
  rest(): void {
    this.#storage?.rest();
  }

  /**
   * From now until `resume`, jobs are answered at once, and their commits are collected but not stored.
   * Calling it again drops them and starts over.
   */
  async suspend(): Promise<void> {
    while (this.#working) await this.#working;
    this.#peers?.askForTurn(Infinity);
    this.#isSuspended = true;
    this.#storage?.undo();
    if (this.#storage) await this.#catchUp(this.#storage);
  }

  /** Stores the collected commits as one. Returns false, and drops them, if another tab has written first. */
  async resume(): Promise<boolean> {
    await this.#waiting.emptied();
    const storage = this.#storage;
    this.#isPaused = storage !== undefined;
    try {
      return (await storage?.write()) ?? true;
    } finally {
      storage?.undo();
      this.#endTurn();
      this.#isSuspended = this.#isPaused = false;
      this.refresh();
    }
  }

  /** Rejects every job, now and later. */
  stop(reason: ArangoError): void {
    this.#stopped = reason;
    this.#peers?.close();
    this.#storage?.close(reason);
    const jobs = [...this.#held.map(({ job }) => job), ...this.#queued, ...this.#waiting.clear()];
    [this.#held, this.#queued] = [[], []];
    for (const job of jobs) job.reject(reason);
  }

  #mayBeBehind(): boolean {
    if (!this.#peers || this.#isBehind) return false;
    return this.#peers.arePresent() || Date.now() - this.#lastChecked > MAX_UNCHECKED_MS;
  }

  #mustQueue(): boolean {
    return this.#isPaused || (this.#isBehind && !this.#isSuspended);
  }

  #submit(job: Job): void {
    if (this.#stopped) job.reject(this.#stopped);
    else if (this.#mustQueue()) this.#queued.push(job);
    else this.#execute(job);
  }

  #execute(job: Job, isEarly = false): void {
    const storage = this.#storage;
    const committedBefore = storage?.committed;
    let result: unknown;
    let error: ArangoError | undefined;
    try {
      result = job.work();
    } catch (thrown) {
      if (storage && thrown instanceof NotLoaded)
        return this.#waiting.add(
          storage,
          thrown.collectionId,
          job,
          isEarly ? undefined : needOf(job, thrown),
        );
      error = toArangoError(thrown);
    }
    if (!storage || storage.stored === storage.committed || job.isolated || this.#isSuspended) {
      return error ? job.reject(error) : job.resolve(result);
    }
    this.#held.push({
      job,
      result,
      error,
      commitsSeen: storage.committed,
      wrote: storage.committed !== committedBefore,
    });
    this.#wake();
  }

  #afterLoading(jobs: readonly Job[], isLoaded: boolean): void {
    if (!isLoaded && this.#isSuspended) {
      return this.#fail(
        jobs,
        new ArangoError(ErrorNum.transactionAborted, "another tab wrote during the upgrade"),
      );
    }
    if (isLoaded) this.#events.loaded();
    else this.refresh();
    this.#resubmit(jobs);
  }

  #fail(jobs: readonly Job[], error: ArangoError): void {
    this.refresh();
    for (const { reject } of jobs) reject(error);
  }

  /** Puts jobs ahead of those that came later. */
  #resubmit(jobs: readonly Job[]): void {
    const later = this.#queued;
    this.#queued = [];
    for (const job of jobs) this.#submit(job);
    this.#queued = this.#queued.concat(later);
  }

  /** Starts after the current task, so that the commits of one message share an IndexedDB transaction. */
  #wake(): void {
    this.#working ??= Promise.resolve().then(() => this.#work());
  }

  async #work(): Promise<void> {
    for (const storage = this.#storage; storage && !this.#stopped && !this.#isSuspended;) {
      if (storage.stored < storage.committed) await this.#store(storage);
      else if (this.#isBehind) await this.#catchUp(storage);
      else break;
    }
    // Jobs that lost a race may have had nothing to write when they ran again.
    if (this.#losses > 0) this.#endTurn();
    this.#working = undefined;
  }

  async #store(storage: Storage): Promise<void> {
    const pause = this.#peers?.pause;
    if (pause) await pause;
    const start = pause || this.#losses === 0 ? Date.now() : this.#attemptStart;
    let isStored: boolean;
    try {
      isStored = await storage.write();
    } catch (error) {
      const failure = toArangoError(error);
      const outcomes = this.#takeBack(storage);
      for (const { job, wrote } of outcomes) if (wrote) job.reject(failure);
      this.refresh();
      return this.#resubmit(outcomes.filter(({ wrote }) => !wrote).map(({ job }) => job));
    }
    if (!isStored) {
      if (++this.#losses >= LOSSES_BEFORE_ASKING) this.#peers?.askForTurn(Date.now() - start);
      this.#isBehind = true;
      return this.#resubmit(this.#takeBack(storage).map(({ job }) => job));
    }
    this.#lastChecked = Date.now();
    this.#endTurn();
    const firstUnstored = this.#held.findIndex(({ commitsSeen }) => commitsSeen > storage.stored);
    for (const { job, result, error } of this.#held.splice(0, firstUnstored < 0 ? Infinity : firstUnstored)) {
      if (error) job.reject(error);
      else job.resolve(result);
    }
  }

  #endTurn(): void {
    this.#losses = 0;
    this.#peers?.announce();
  }

  #takeBack(storage: Storage): Outcome[] {
    const outcomes = this.#held.splice(0);
    for (const { job, result, error } of outcomes) if (!error) job.discard?.(result);
    storage.undo();
    return outcomes;
  }

  async #catchUp(storage: Storage): Promise<void> {
    this.#isBehind = false;
    this.#isPaused = true;
    this.#attemptStart = Date.now();
    // Jobs that arrive during the read may need a newer state than it finds.
    const waiting = this.#queued.length;
    const failure = await storage.catchUp().catch(toArangoError);
    this.#isPaused = false;
    this.#lastChecked = failure ? 0 : Date.now();
    const jobs = this.#queued.splice(0, this.#isBehind ? waiting : Infinity);
    if (failure?.errorNum === ErrorNum.databaseNotFound) this.#events.lost(failure);
    for (const job of jobs) {
      const error = failure ?? this.#stopped;
      if (error) job.reject(error);
      else this.#execute(job);
    }
  }
}

function needOf({ soleKey }: Job, { index }: NotLoaded): Need | undefined {
  return soleKey ? { key: soleKey() } : index && { index };
}
