import type { Need, WithPreview } from "../persistence/early-reads.ts";
import type { Storage } from "../persistence/storage.ts";
import { toArangoError, type ArangoError } from "../values/errors.ts";
import type { Job } from "./job.ts";

export interface WaitingRoomEvents {
  /** The collection is in memory or, without `isLoaded`, cannot be until this tab has caught up. */
  ready(jobs: readonly Job[], isLoaded: boolean): void;
  failed(jobs: readonly Job[], error: ArangoError): void;
  /** Runs a job on a preview of its collection, if it may run now. If that is too little, it comes back. */
  runEarly(job: Job, withPreview: WithPreview): void;
}

/** The jobs of one collection, each with what it needs if less than the whole collection may do. */
type Waiting = Map<Job, Need | undefined>;

/** Loads collections for the jobs that need them. The job that came first may be answered sooner. */
export class WaitingRoom {
  readonly #storage: Storage;
  readonly #events: WaitingRoomEvents;
  readonly #byCollection = new Map<string, Waiting>();

  constructor(storage: Storage, events: WaitingRoomEvents) {
    this.#storage = storage;
    this.#events = events;
  }

  add(job: Job, collectionId: string, need: Need | undefined): void {
    const existing = this.#byCollection.get(collectionId);
    const waiting: Waiting = existing ?? new Map();
    this.#byCollection.set(collectionId, waiting);
    job.isLoading = true;
    const isFirst = waiting.size === 0;
    waiting.set(job, need);
    // Before the load begins, so that its pages are read first.
    if (isFirst) this.#answerEarly(collectionId, waiting);
    if (existing) return;
    const leave = (): Job[] => {
      const jobs = [...waiting.keys()];
      this.#byCollection.delete(collectionId);
      waiting.clear();
      for (const each of jobs) each.isLoading = false;
      return jobs;
    };
    this.#storage.load(collectionId).then(
      (isLoaded) => this.#events.ready(leave(), isLoaded),
      (error: unknown) => this.#events.failed(leave(), toArangoError(error)),
    );
  }

  remove(job: Job): void {
    job.isLoading = false;
    for (const waiting of this.#byCollection.values()) waiting.delete(job);
  }

  /** One at a time, and only as long as each has made do with its preview: more would hold up the load. */
  #answerEarly(collectionId: string, waiting: Waiting): void {
    const [[job, need] = []] = waiting;
    if (!job || !need) return;
    void this.#storage.earlyReads.offer(collectionId, need, (withPreview) => {
      if (!waiting.has(job)) return;
      waiting.set(job, undefined);
      this.#events.runEarly(job, withPreview);
      if (!waiting.has(job)) this.#answerEarly(collectionId, waiting);
    });
  }
}
