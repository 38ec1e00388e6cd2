import type { Need } from "../persistence/early-reads.ts";
import type { Storage } from "../persistence/storage.ts";
import { toArangoError, type ArangoError } from "../values/errors.ts";

interface Numbered {
  /** Rises from call to call. */
  readonly number: number;
}

interface Waiting<Job> {
  readonly job: Job;
  /** Set if less than the whole collection may do. */
  readonly need: Need | undefined;
}

export interface WaitingRoomEvents<Job> {
  /** The collection is in memory or, without `isLoaded`, cannot be until this tab has caught up. */
  ready(jobs: readonly Job[], isLoaded: boolean): void;
  failed(jobs: readonly Job[], error: ArangoError): void;
  mayRunNow(): boolean;
  /** Runs a job on a preview of its collection. If that is too little, the job comes back without a need. */
  runEarly(job: Job): void;
}

/** Keeps jobs in order while their collection loads. The one at the front may be answered sooner. */
export class WaitingRoom<Job extends Numbered> {
  readonly #events: WaitingRoomEvents<Job>;
  readonly #lines = new Map<string, Waiting<Job>[]>();
  readonly #loads = new Set<Promise<void>>();

  constructor(events: WaitingRoomEvents<Job>) {
    this.#events = events;
  }

  add(storage: Storage, collectionId: string, job: Job, need: Need | undefined): void {
    const existing = this.#lines.get(collectionId);
    const line = existing ?? [];
    this.#lines.set(collectionId, line);
    // A job that comes back takes its old place.
    const place = line.findLastIndex((waiting) => waiting.job.number < job.number) + 1;
    line.splice(place, 0, { job, need });
    // Before the load begins, so that its pages are read first.
    if (place === 0) this.#answerEarly(storage, collectionId, line);
    if (existing) return;
    const leave = (): Job[] => {
      this.#lines.delete(collectionId);
      this.#loads.delete(load);
      return takeJobs(line);
    };
    const load = storage.load(collectionId).then(
      (isLoaded) => this.#events.ready(leave(), isLoaded),
      (error: unknown) => this.#events.failed(leave(), toArangoError(error)),
    );
    this.#loads.add(load);
  }

  async emptied(): Promise<void> {
    for (const load of this.#loads) await load;
  }

  /** Removes all jobs and returns them. */
  clear(): Job[] {
    return [...this.#lines.values()].flatMap(takeJobs);
  }

  #answerEarly(storage: Storage, collectionId: string, line: Waiting<Job>[]): void {
    const [first] = line;
    if (!first?.need) return;
    void storage.earlyReads.offer(collectionId, first.need, () => {
      if (line[0] !== first || !this.#events.mayRunNow()) return;
      line.shift();
      this.#events.runEarly(first.job);
      this.#answerEarly(storage, collectionId, line);
    });
  }
}

function takeJobs<Job>(line: Waiting<Job>[]): Job[] {
  return line.splice(0).map(({ job }) => job);
}
