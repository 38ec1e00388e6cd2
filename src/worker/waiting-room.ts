import type { Storage } from "../persistence/storage.ts";
import { toArangoError, type ArangoError } from "../values/errors.ts";

interface Waiting {
  /** Set on a job that reads one document and nothing else. */
  readonly soleKey?: (() => string) | undefined;
}

export interface WaitingRoomEvents<Job> {
  /** The collection is in memory or, without `isLoaded`, cannot be until this tab has caught up. */
  ready(jobs: readonly Job[], isLoaded: boolean): void;
  failed(jobs: readonly Job[], error: ArangoError): void;
  /** Runs a job at once. Returns false if that is not possible now. */
  tryToRun(job: Job): boolean;
}

/** Keeps jobs in order while their collection loads. Reads by key at the front may be answered sooner. */
export class WaitingRoom<Job extends Waiting> {
  readonly #events: WaitingRoomEvents<Job>;
  readonly #lines = new Map<string, Job[]>();
  readonly #loads = new Set<Promise<void>>();

  constructor(events: WaitingRoomEvents<Job>) {
    this.#events = events;
  }

  add(storage: Storage, collectionId: string, job: Job): void {
    const waiting = this.#lines.get(collectionId);
    const line = waiting ?? [];
    this.#lines.set(collectionId, line);
    // Before the load begins, so that its page is read first.
    if (line.push(job) === 1) void this.#answerEarly(storage, collectionId, line);
    if (waiting) return;
    const leave = (): Job[] => {
      this.#lines.delete(collectionId);
      this.#loads.delete(load);
      return line.splice(0);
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
    return [...this.#lines.values()].flatMap((line) => line.splice(0));
  }

  async #answerEarly(storage: Storage, collectionId: string, line: Job[]): Promise<void> {
    const [job] = line;
    if (!job?.soleKey) return;
    await storage.withDocument(collectionId, job.soleKey(), () => {
      if (line[0] !== job || !this.#events.tryToRun(job)) return;
      line.shift();
      void this.#answerEarly(storage, collectionId, line);
    });
  }
}
