/** Takes each job from its place in line to its answer. Every decision about when is made by one of its parts. */
import type { Need, WithPreview } from "../persistence/early-reads.ts";
import type { Storage } from "../persistence/storage.ts";
import type { Stored } from "../persistence/stored.ts";
import { conflict, dependsOn, isShared, mayWrite, type Footprint } from "../store/footprint.ts";
import { NotLoaded, type Store } from "../store/store.ts";
import { Transaction } from "../store/transaction.ts";
import { ArangoError, ErrorNum, toArangoError } from "../values/errors.ts";
import { Committer, settle } from "./committer.ts";
import { JobRun } from "./driver.ts";
import { Fairness } from "./fairness.ts";
import { FrozenRead } from "./frozen-read.ts";
import { cancellationOf, Job, type JobOptions, type Work } from "./job.ts";
import { Line, type Place } from "./line.ts";
import { WaitingRoom } from "./waiting-room.ts";

/** A preview is gone after a pause. A job that needs more slices than this waits for the load. */
const SLICES_ON_A_PREVIEW = 12;

export interface SchedulerEvents {
  /** A collection has come into memory. */
  loaded(): void;
  /** The database is gone for good. */
  lost(reason: ArangoError): void;
}

/** What a store that is not just in memory adds. */
interface Backing {
  readonly storage: Storage;
  readonly committer: Committer;
  readonly fairness: Fairness;
  readonly waitingRoom: WaitingRoom;
}

export class Scheduler {
  readonly #store: Store;
  readonly #events: SchedulerEvents;
  readonly #backing: Backing | undefined;
  readonly #line = new Line<Place>((entry) => entry instanceof Job && this.#attempt(entry));
  /** The paused jobs that keep their place in line. */
  readonly #paused = new Set<Job>();
  /** The jobs that go on reading a frozen state, outside the line. */
  readonly #readers = new Set<Job>();
  /** The job that is paused with changes in the tables, or waits for the quiet that this takes. */
  #longWriter: Job | undefined;
  #count = 0;
  #stopped: ArangoError | undefined;

  constructor(store: Store, stored: Stored | undefined, events: SchedulerEvents) {
    this.#store = store;
    this.#events = events;
    this.#backing = stored && this.#connect(stored);
  }

  get committer(): Committer | undefined {
    return this.#backing?.committer;
  }

  get isIdle(): boolean {
    return this.#line.entries.length === 0 && this.#readers.size === 0;
  }

  /** Runs `work` atomically, in its turn, and resolves once all that it wrote or could have seen is stored. */
  run<Result>(work: Work<Result>, options: JobOptions<Result> = {}): Promise<Result> {
    if (this.#stopped) return Promise.reject(this.#stopped);
    const { signal, isIsolated, number = this.#count++ } = options;
    if (signal?.aborted) return Promise.reject(cancellationOf(signal));
    const job = new Job(number, work, options as JobOptions<unknown>);
    if (signal) {
      const cancel = (): void => this.#cancel(job, signal);
      signal.addEventListener("abort", cancel);
      job.onSettled.push(() => signal.removeEventListener("abort", cancel));
    }
    if (!isIsolated) job.round = this.#backing?.committer.roundFor(job) ?? 0;
    this.#line.join(job);
    return job.answer as Promise<Result>;
  }

  /** Keeps a place in line while `body` awaits. The jobs that it runs under that number take effect there. */
  async hold<Result>(footprint: () => Footprint, body: (number: number) => Promise<Result>): Promise<Result> {
    const number = this.#count++;
    const place = { number: this.#count++, footprint };
    try {
      const running = body(number);
      this.#line.join(place);
      return await running;
    } finally {
      this.#line.leave(place);
      this.#advance();
    }
  }

  /** Rejects every job, now and later. */
  stop(reason: ArangoError): void {
    this.#stopped = reason;
    this.#fail([...(this.committer?.stop() ?? []), ...this.#unfinishedJobs()], reason);
  }

  #unfinishedJobs(): Job[] {
    return [...this.#line.entries.filter((entry) => entry instanceof Job), ...this.#readers];
  }

  #connect({ storage, peers }: Stored): Backing {
    const fairness = new Fairness(peers.turns);
    peers.turns.onChange = (): void => this.#advance();
    const committer = new Committer(this.#store, storage, peers, fairness, {
      mayWork: () => !this.#longWriter?.run,
      undoing: () => {
        this.#restart(({ run }) => (run as JobRun).commitsSeen > storage.stored);
        for (const job of this.#readers)
          if ((job.frozen?.commitsSeen ?? 0) > storage.stored) this.#requeue(job);
      },
      adopted: (names) => {
        const jobs = this.#restart((job) => dependsOn(job.footprint(), names));
        if (jobs.length > 0) fairness.overtaken(jobs);
      },
      runAgain: (jobs) => {
        if (this.#stopped) return this.#fail(jobs, this.#stopped);
        this.#restart((paused) => jobs.some((job) => conflict(job.footprint(), paused.footprint())));
        this.#line.rejoin(jobs);
      },
      failed: (round, error) => {
        if (error.errorNum === ErrorNum.databaseNotFound) return this.#events.lost(error);
        this.#fail(
          this.#unfinishedJobs().filter((job) => job.round <= round && !committer.isUpToDateFor(job)),
          error,
        );
      },
      roundEnded: () => this.#advance(),
    });
    const waitingRoom = new WaitingRoom(storage, {
      ready: (jobs, isLoaded) => {
        if (isLoaded) this.#events.loaded();
        else if (committer.isSuspended) this.#fail(jobs, overtakenUpgrade());
        else for (const job of jobs) job.round = committer.refresh();
        this.#advance();
      },
      failed: (jobs, error) => {
        committer.refresh();
        this.#fail(jobs, error);
        this.#advance();
      },
      runEarly: (job, withPreview) => this.#runEarly(job, withPreview),
    });
    return { storage, committer, fairness, waitingRoom };
  }

  #advance(): void {
    if (!this.#longWriter?.run) this.#longWriter = undefined;
    this.#line.advance();
    for (const job of this.#readers) if (!job.run) this.#attempt(job);
  }

  #attempt(job: Job): void {
    const { run } = job;
    const { signal } = job.options;
    // Its own listener may be yet to be called, or have come when its outcome was being stored.
    if (signal?.aborted) return this.#fail([job], cancellationOf(signal));
    if (job.isLoading || (run && !run.isDue) || !this.#mayProceed(job)) return;
    this.#proceed(job, run ?? this.#begin(job));
  }

  /** What a job has to wait for besides earlier calls. */
  #mayProceed(job: Job): boolean {
    const { run, options, writes } = job;
    if (run && (job.frozen || options.isIsolated || this.#longWriter === job)) return true;
    if (this.committer?.isCatchingUp) return false;
    if (job.frozen) return this.committer?.isUpToDateFor(job) ?? true;
    // Only a sweep or a job that runs again can stand before one that has begun.
    if (!run)
      for (const other of this.#paused) if (conflict(other.footprint(), job.footprint())) return false;
    if (options.isIsolated) return this.committer?.isUpToDateFor(job) ?? true;
    if (this.#longWriter && this.#longWriter !== job && mayWrite(job.footprint())) return false;
    if (run || !this.#backing) return true;
    const { committer, fairness } = this.#backing;
    if (writes !== "none so far" && !committer.isSuspended && fairness.bars(job)) return false;
    if (!committer.isUpToDateFor(job) && !this.#mayRunUnchecked(job, committer)) return false;
    if (writes === "at length") this.#longWriter = job;
    return writes !== "at length" || committer.isQuiet;
  }

  /** Storing a write shows whether the tab was up to date, which spares it a look at the log beforehand. */
  #mayRunUnchecked(job: Job, committer: Committer): boolean {
    const { writes } = job.footprint();
    if (writes === "all" || !mayWrite(job.footprint()) || committer.isContended) return false;
    // Volatile documents are never stored, and a counter of keys does not go back.
    return writes.filter(isShared).every((name) => {
      const collection = this.#store.findDefinition(name);
      return collection && !collection.isVolatile && collection.keyOptions.type !== "autoincrement";
    });
  }

  #begin(job: Job): JobRun {
    const { snapshot } = job.options;
    // Asking for the snapshot may fail, which is then the job's error.
    const begin = (): Transaction =>
      job.frozen?.read.transaction ?? new Transaction(this.#store, { snapshot: snapshot?.() });
    return new JobRun(begin, job.work, this.#backing?.storage.committed ?? 0);
  }

  #proceed(job: Job, run: JobRun): void {
    const start = job.run ? Date.now() : run.startedAt;
    const hasEnded = run.proceed(job.run ? this.#shareOfSlice() : 1);
    const hasChanges = run.hasChanges && !job.options.isIsolated && !run.failure;
    if (hasChanges || !hasEnded) job.noteSlice(run, start);
    if (hasChanges && job.writes !== "at length") job.writes = hasEnded ? "briefly" : "at length";
    if (hasChanges && this.#mustStandBack(job, hasEnded)) {
      this.#endRun(job, run);
      // It waits from its next attempt on, which has to come before any later writer's.
      return this.#advance();
    }
    if (hasEnded) return this.#finish(job, run);
    job.run = run;
    if (job.options.isIsolated || mayWrite(job.footprint())) {
      if (hasChanges) this.#longWriter = job;
      this.#paused.add(job);
      return run.pause(() => this.#advance());
    }
    run.pause(() => this.#attempt(job));
    if (job.frozen) return;
    const read = new FrozenRead(this.#store, run.transaction as Transaction);
    job.frozen = { read, commitsSeen: run.commitsSeen };
    this.#readers.add(job);
    this.#line.leave(job);
  }

  /** A round of storage takes several turns of the event loop, so the slices between them are shorter. */
  #shareOfSlice(): number {
    return (this.committer?.isQuiet === false ? 0.25 : 1) / (this.#paused.size + this.#readers.size);
  }

  #mustStandBack(job: Job, hasEnded: boolean): boolean {
    if (!this.#backing || this.#backing.committer.isSuspended) return false;
    const { committer, fairness } = this.#backing;
    return fairness.bars(job) || (!hasEnded && this.#longWriter !== job && !committer.isQuiet);
  }

  #finish(job: Job, run: JobRun): void {
    const { result, failure } = run;
    const storage = this.#backing?.storage;
    const committedBefore = storage?.committed;
    if (!failure) run.commitTo(this.#store);
    this.#endRun(job, run);
    if (this.#backing && failure?.thrown instanceof NotLoaded) {
      const { collectionId } = failure.thrown;
      if (!job.isLoading) this.#backing.waitingRoom.add(job, collectionId, needOf(job, failure.thrown));
      return;
    }
    if (job.frozen?.read.isTorn) {
      this.#requeue(job);
      return this.#advance();
    }
    const commitsSeen = job.frozen?.commitsSeen ?? storage?.committed ?? 0;
    this.#leave(job);
    const error = failure && toArangoError(failure.thrown);
    const outcome = { job, result, error, commitsSeen, wrote: storage?.committed !== committedBefore };
    if (this.#backing && !job.options.isIsolated) this.#backing.committer.deliver(outcome);
    else settle(outcome);
  }

  #runEarly(job: Job, withPreview: WithPreview): void {
    if (!this.#line.isClear(job) || !this.#mayProceed(job)) return;
    const run = this.#begin(job);
    let hasEnded = false;
    withPreview(() => {
      for (let slice = 0; slice < SLICES_ON_A_PREVIEW && !hasEnded; slice++) hasEnded = run.proceed(1);
    });
    if (hasEnded && !(run.hasChanges && this.#mustStandBack(job, true))) this.#finish(job, run);
    else this.#endRun(job, run);
    this.#advance();
  }

  /** Takes back what the run has not committed. The job keeps its place. */
  #endRun(job: Job, run: JobRun): void {
    run.end();
    job.run = undefined;
    this.#paused.delete(job);
    if (this.#longWriter !== job) return;
    this.#longWriter = undefined;
    this.committer?.wake();
    this.#advance();
  }

  /** Ends the runs of those paused jobs whose view of the store is about to be wrong. */
  #restart(isAffected: (job: Job) => boolean): Job[] {
    const jobs = [...this.#paused].filter((job) => !job.options.isIsolated && isAffected(job));
    for (const job of jobs) this.#endRun(job, job.run as JobRun);
    return jobs;
  }

  #leave(job: Job): void {
    this.#line.leave(job);
    if (job.isLoading) this.#backing?.waitingRoom.remove(job);
    if (!job.frozen) return;
    if (job.run) this.#endRun(job, job.run);
    job.frozen.read.release();
    job.frozen = undefined;
    this.#readers.delete(job);
  }

  /** For a reader whose frozen state is not one that storage ever held. */
  #requeue(job: Job): void {
    this.#leave(job);
    this.#line.rejoin([job]);
  }

  /** A job whose outcome is being stored is past cancelling, unless it has to run again. */
  #cancel(job: Job, signal: AbortSignal): void {
    if (!this.#line.has(job) && !job.frozen) return;
    this.#fail([job], cancellationOf(signal));
    this.#advance();
  }

  #fail(jobs: readonly Job[], error: ArangoError): void {
    for (const job of jobs) this.#leave(job);
    for (const job of jobs) {
      if (job.run) this.#endRun(job, job.run);
      job.reject(error);
    }
  }
}

/** A snapshot is shown no preview. */
function needOf({ options: { soleKey, isIsolated }, frozen }: Job, { index }: NotLoaded): Need | undefined {
  if (isIsolated || frozen) return undefined;
  return soleKey ? { key: soleKey() } : index && { index };
}

function overtakenUpgrade(): ArangoError {
  return new ArangoError(ErrorNum.transactionAborted, "another tab wrote during the upgrade");
}
