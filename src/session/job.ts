import { WRITES_ALL, type Footprint } from "../store/footprint.ts";
import type { Snapshot } from "../store/snapshot.ts";
import type { Transaction } from "../store/transaction.ts";
import { ArangoError, ErrorNum, isArangoError } from "../values/errors.ts";
import type { Task } from "../values/task.ts";
import type { JobRun } from "./driver.ts";
import type { FrozenRead } from "./frozen-read.ts";
import type { Place } from "./line.ts";

/** It may be run more than once, so it must change nothing but the database. */
export type Work<Result> = (database: Transaction) => Result | Task<Result>;

export interface JobOptions<Result> {
  /** Default: it may write anything. */
  readonly footprint?: (() => Footprint) | undefined;
  /** Ends the job, unless it has taken effect, with the reason if that is an `ArangoError`, or else with 1500. */
  readonly signal?: AbortSignal | undefined;
  /** Takes back what a run did outside the store, before the job is run again or rejected. */
  readonly discard?: ((result: Result) => void) | undefined;
  /** The job sees at most a snapshot, so its result depends neither on storage nor on other tabs. */
  readonly isIsolated?: boolean | undefined;
  /** The snapshot that an isolated job reads and writes. */
  readonly snapshot?: (() => Snapshot) | undefined;
  /** The job reads one document and nothing else, so it need not wait for the rest of its collection. */
  readonly soleKey?: (() => string) | undefined;
  /** In place of the next number in line. */
  readonly number?: number | undefined;
}

/** One atomic piece of work, from its call to its answer. */
export class Job implements Place {
  readonly number: number;
  readonly work: Work<unknown>;
  readonly options: JobOptions<unknown>;
  readonly arrivedAt = Date.now();
  /** The round of storage that shows it every write that other tabs had made when it was called. */
  round = 0;
  /** Set while it is paused. */
  run: JobRun | undefined;
  /** Set from the first pause of a job that only reads. It has then taken effect, and left the line. */
  frozen: { readonly read: FrozenRead; readonly commitsSeen: number } | undefined;
  isLoading = false;
  /** Whether a run has made changes, and whether it had to pause with them. */
  writes: "none so far" | "briefly" | "at length" = "none so far";
  /** How long its latest run has taken, and the longest that it has gone without a pause. */
  runMs = 0;
  longestSliceMs = 0;
  readonly answer: Promise<unknown>;
  /** Called just before the answer. */
  readonly onSettled: (() => void)[] = [];
  #resolve!: (result: unknown) => void;
  #reject!: (error: ArangoError) => void;
  #footprint: Footprint | undefined;

  constructor(number: number, work: Work<unknown>, options: JobOptions<unknown>) {
    this.number = number;
    this.work = work;
    this.options = options;
    this.answer = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
  }

  resolve(result: unknown): void {
    for (const callback of this.onSettled) callback();
    this.#resolve(result);
  }

  reject(error: ArangoError): void {
    for (const callback of this.onSettled) callback();
    this.#reject(error);
  }

  noteSlice({ startedAt }: JobRun, sliceStart: number): void {
    const now = Date.now();
    this.runMs = now - startedAt;
    this.longestSliceMs = Math.max(this.longestSliceMs, now - sliceStart);
  }

  footprint(): Footprint {
    return (this.#footprint ??= this.options.footprint?.() ?? WRITES_ALL);
  }
}

/** A job that has run to its end. */
export interface Outcome {
  readonly job: Job;
  readonly result: unknown;
  readonly error: ArangoError | undefined;
  /** How many commits the store had made by then, its own included. */
  readonly commitsSeen: number;
  readonly wrote: boolean;
}

export function cancellationOf({ reason }: AbortSignal): ArangoError {
  if (isArangoError(reason)) return reason;
  return new ArangoError(ErrorNum.queryKilled, "the call was cancelled, and has changed nothing");
}
