/**
 * Group commit. It works in rounds, each of which either stores the commits that have gathered or reads what
 * other tabs have stored. Either shows that this tab was up to date when the round began. A job's outcome is
 * held back until what it could have seen is stored, and until the round that it needs has shown that.
 */
import type { Peers } from "../persistence/peers.ts";
import type { Storage } from "../persistence/storage.ts";
import type { Commit } from "../store/changes.ts";
import { dependsOn, footprint, namesWrittenBy, overlap, union, type Names } from "../store/footprint.ts";
import type { Store } from "../store/store.ts";
import { toArangoError, type ArangoError } from "../values/errors.ts";
import type { Fairness } from "./fairness.ts";
import type { Job, Outcome } from "./job.ts";

/** Without a word from other tabs for this long, a call first looks whether they have written. */
const MAX_UNCHECKED_MS = 5000;
/** For this long after another tab has written, it is expected to write again. */
const CONTENTION_MS = 250;

export interface CommitterEvents {
  /** False while a paused job has changes in the tables, which must be neither stored nor built on. */
  mayWork(): boolean;
  /** The unstored commits are about to leave the store. */
  undoing(): void;
  /** Other tabs' writes have come into the store. */
  adopted(names: Names): void;
  /** What these jobs did has been taken back. */
  runAgain(jobs: readonly Job[]): void;
  /** Storage could not be read for the jobs that wait for this round or an earlier one. */
  failed(round: number, error: ArangoError): void;
  roundEnded(): void;
}

export class Committer {
  /** While it is set, the store is about to change and no job may use it. */
  isCatchingUp = false;
  /** While it is set, commits gather without being stored, and outcomes are not held. */
  isSuspended = false;
  readonly #store: Store;
  readonly #storage: Storage;
  readonly #peers: Peers;
  readonly #fairness: Fairness;
  readonly #events: CommitterEvents;
  #held: Outcome[] = [];
  /** Rounds by number: the latest that is asked for, that has begun, and that has succeeded. */
  #wanted = 0;
  #begun = 0;
  #confirmed = 0;
  #lastChecked = Date.now();
  /** What a round has found in storage while the store could not take it in. */
  #peeked: { readonly round: number; readonly written: Names } | undefined;
  #lastAdopted = 0;
  #isInRound = false;
  #isStopped = false;
  #working: Promise<void> | undefined;

  constructor(store: Store, storage: Storage, peers: Peers, fairness: Fairness, events: CommitterEvents) {
    this.#store = store;
    this.#storage = storage;
    this.#peers = peers;
    this.#fairness = fairness;
    this.#events = events;
  }

  /** Whether nothing is being stored or read, and nothing waits for that. */
  get isQuiet(): boolean {
    return !this.#isInRound && this.#held.length === 0;
  }

  /** Whether a claim would probably fail, since other tabs are writing. */
  get isContended(): boolean {
    return this.#isKnownToBeBehind || Date.now() - this.#lastAdopted < CONTENTION_MS;
  }

  get #isKnownToBeBehind(): boolean {
    return this.#peeked !== undefined || this.#peers.announced > this.#storage.sequence;
  }

  /** The round that a new job has to wait for. */
  roundFor({ arrivedAt }: Job): number {
    if (this.#wanted > this.#begun) return this.#wanted;
    const mayBeBehind = this.#peers.arePresent(arrivedAt) || arrivedAt - this.#lastChecked > MAX_UNCHECKED_MS;
    return mayBeBehind ? this.refresh() : this.#wanted;
  }

  isUpToDateFor(job: Job): boolean {
    if (job.round <= this.#confirmed || this.isSuspended) return true;
    const peeked = this.#peeked;
    return peeked !== undefined && job.round <= peeked.round && !dependsOn(job.footprint(), peeked.written);
  }

  /** Asks for a round that has yet to begin, and returns its number. */
  refresh(): number {
    this.wake();
    return (this.#wanted = this.#begun + 1);
  }

  /** Answers a job now, or as soon as that is safe. */
  deliver(outcome: Outcome): void {
    if (this.isSuspended || this.#isSafe(outcome)) return settle(outcome);
    this.#held.push(outcome);
    this.wake();
  }

  /** Starts after the current task, so that the commits of one message share an IndexedDB transaction. */
  wake(): void {
    this.#working ??= Promise.resolve().then(() => this.#work());
  }

  /** Drops the commits that have gathered since the last time, and catches up. */
  async suspend(): Promise<void> {
    while (this.#working) await this.#working;
    this.isSuspended = true;
    this.#undo();
    const failure = await this.#catchUp();
    if (failure) throw failure;
  }

  /** Stores the gathered commits as one. Returns false, and drops them, if another tab has written first. */
  async resume(): Promise<boolean> {
    try {
      return await this.#write();
    } finally {
      this.#undo();
      this.isSuspended = false;
      this.refresh();
    }
  }

  /** Returns the jobs that it was holding. */
  stop(): Job[] {
    this.#isStopped = true;
    return this.#held.splice(0).map(({ job }) => job);
  }

  #isSafe({ job, commitsSeen }: Outcome): boolean {
    return commitsSeen <= this.#storage.stored && this.isUpToDateFor(job);
  }

  async #work(): Promise<void> {
    while (!this.#isStopped && !this.isSuspended) {
      const round = this.#nextRound();
      if (!round) break;
      this.#isInRound = true;
      await round;
      this.#isInRound = false;
      this.#release();
      this.#events.roundEnded();
    }
    this.#working = undefined;
  }

  #nextRound(): Promise<unknown> | undefined {
    const isWanted = this.#wanted > this.#begun;
    if (!this.#events.mayWork()) return isWanted ? this.#peek() : undefined;
    if (this.#storage.stored < this.#storage.committed) return this.#storeCommits();
    return isWanted || this.#peeked ? this.#catchUp() : undefined;
  }

  /** Lets the jobs go on that do not depend on what other tabs have written. */
  async #peek(): Promise<void> {
    const round = ++this.#begun;
    const { writes: written } = footprint([], await this.#storage.peek());
    if (written.length === 0) this.#confirm(round);
    else this.#peeked = { round, written };
  }

  async #storeCommits(): Promise<void> {
    const start = performance.now();
    // Encoding a large write only to lose the claim would take longer than looking first.
    const isHopeless = this.#isKnownToBeBehind || this.#fairness.hasNarrowTurn(writersOf(this.#held));
    try {
      if (!isHopeless && (await this.#write())) return;
      // No job may start in between: it would only add to what has to be taken back.
      this.isCatchingUp = true;
      await this.#fairness.lostClaim(writersOf(this.#held), performance.now() - start);
      await this.#catchUp();
    } catch (error) {
      const last = this.#storage.lastToFailWith(error);
      const fails = ({ wrote, commitsSeen }: Outcome): boolean => wrote && commitsSeen <= last;
      this.#undo();
      this.refresh();
      const outcomes = this.#takeBack();
      for (const { job } of outcomes.filter(fails)) job.reject(toArangoError(error));
      this.#events.runAgain(outcomes.filter((outcome) => !fails(outcome)).map(({ job }) => job));
    }
  }

  async #write(): Promise<boolean> {
    const storage = this.#storage;
    const { sequence } = storage;
    const round = ++this.#begun;
    const commits = await storage.write(this.isSuspended);
    if (!commits) return false;
    if (storage.sequence > sequence) {
      this.#confirm(round);
      this.#peers.announce(() => this.#namesWrittenBy(commits));
    } else if (this.#wanted > this.#confirmed) {
      // Writes to volatile collections claim nothing, and so show nothing about other tabs.
      this.refresh();
    }
    return true;
  }

  /** Slides other tabs' commits in under the unstored ones, which stand if they depend on none of those. */
  async #catchUp(): Promise<ArangoError | undefined> {
    const round = ++this.#begun;
    this.isCatchingUp = true;
    this.#peeked = undefined;
    const commits = this.#undo();
    let written: Names = [];
    const unsubscribe = this.#store.subscribe(({ changes }) => {
      written = union(written, footprint([], namesWrittenBy(changes, this.#store.catalog)).writes);
    });
    const failure = await this.#storage.catchUp().catch(toArangoError);
    unsubscribe();
    this.isCatchingUp = false;
    this.#peers.announced = 0;
    if (written.length > 0) {
      this.#lastAdopted = Date.now();
      this.#events.adopted(written);
    }
    if (failure) {
      this.#lastChecked = 0;
      this.#events.failed(round, failure);
      for (const { job } of this.#takeBack()) job.reject(failure);
      return failure;
    }
    this.#confirm(round);
    const mustRunAgain = ({ job, wrote }: Outcome): boolean =>
      dependsOn(job.footprint(), written) || (wrote && this.#fairness.bars(job));
    // A sweep's footprint can go out of date. No mistake in one may cost another tab its write.
    const isOverwritten = written.length > 0 && overlap(this.#namesWrittenBy(commits), written);
    if (isOverwritten || this.#held.some(mustRunAgain)) {
      const outcomes = this.#takeBack();
      this.#fairness.overtaken(writersOf(outcomes));
      this.#events.runAgain(outcomes.map(({ job }) => job));
    } else if (!this.#isStopped) {
      this.#store.redo(commits);
    }
    return undefined;
  }

  #namesWrittenBy(commits: readonly Commit[]): string[] {
    return namesWrittenBy(
      commits.flatMap(({ changes }) => changes),
      this.#store.catalog,
    );
  }

  #confirm(round: number): void {
    this.#confirmed = round;
    this.#lastChecked = Date.now();
  }

  #undo(): Commit[] {
    this.#events.undoing();
    return this.#storage.undo();
  }

  #release(): void {
    const held = this.#held;
    this.#held = held.filter((outcome) => !this.#isSafe(outcome));
    for (const outcome of held) if (this.#isSafe(outcome)) settle(outcome);
  }

  #takeBack(): Outcome[] {
    const outcomes = this.#held.splice(0);
    for (const { job, result, error } of outcomes) if (!error) job.options.discard?.(result);
    return outcomes;
  }
}

function writersOf(outcomes: readonly Outcome[]): Job[] {
  return outcomes.filter(({ wrote }) => wrote).map(({ job }) => job);
}

export function settle({ job, result, error }: Outcome): void {
  if (error) job.reject(error);
  else job.resolve(result);
}
