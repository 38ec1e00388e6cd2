import type { Change, Commit } from "../store/changes.ts";
import type { Store } from "../store/store.ts";
import { randomUuid } from "../values/uuid.ts";
import { ErrorNum, isArangoError, type ArangoError } from "../values/errors.ts";
import { CheckpointDraft } from "./checkpoint.ts";
import type { ConnectionEvents } from "./connection.ts";
import { storageError } from "./databases.ts";
import { Device, type Claim } from "./device.ts";
import type { EarlyReads } from "./early-reads.ts";
import { decodeLog, encodeEntry, type Section } from "./log.ts";
import { pagesOf, type Manifest } from "./manifest.ts";
import { sizeOfRecords } from "./records.ts";
import { Replica } from "./replica.ts";

// Opening reads the whole log, which bounds it from above. A checkpoint can rewrite every page, so
// the log may grow with the database, to keep that rare.
const MAX_LOG_ENTRIES = 256;
const MIN_LOG_BYTES = 512 * 1024;
const MAX_LOG_BYTES = 16 * 1024 * 1024;
const MAX_LOG_SHARE = 1 / 8;

/** The commits that were stored, or undefined if another tab has written first. */
type Written = readonly Commit[] | undefined;

/** Keeps a store in IndexedDB: collects its commits, and writes them as a log entry or a checkpoint. */
export class Storage {
  /** How many commits the store has made, and how many of them are stored. */
  committed = 0;
  stored = 0;
  readonly #store: Store;
  readonly #device: Device;
  readonly #replica: Replica;
  readonly #writerId = randomUuid().slice(0, 8);
  #attempts = 0;
  #unstored: Commit[] = [];
  #logLimit: { readonly manifest: Manifest; readonly bytes: number } | undefined;

  private constructor(store: Store, device: Device, replica: Replica) {
    this.#store = store;
    this.#device = device;
    this.#replica = replica;
    store.subscribe((commit) => {
      if (commit.origin !== "local") return;
      this.#unstored.push(commit);
      this.committed++;
    });
  }

  static async open(store: Store, events: Omit<ConnectionEvents, "initialize">): Promise<Storage> {
    const device = new Device(store.name, events);
    try {
      return new Storage(store, device, await Replica.open(store, device));
    } catch (error) {
      const reason = storageError(error, "read");
      device.connection.close(reason);
      throw reason;
    }
  }

  /** The sequence number that the store reflects, apart from unstored commits. */
  get sequence(): number {
    return this.#replica.tail.sequence;
  }

  get earlyReads(): EarlyReads {
    return this.#replica.earlyReads;
  }

  catchUp(): Promise<void> {
    return this.#replica.catchUp().catch(failToRead);
  }

  /** Returns false if this tab has to catch up first. */
  load(collectionId: string): Promise<boolean> {
    return this.#replica.load(collectionId).catch(failToRead);
  }

  /** Takes the unstored commits back out of the store, and returns them. */
  undo(): Commit[] {
    const commits = this.#unstored;
    this.#unstored = [];
    this.committed = this.stored;
    this.#store.undo(commits);
    return commits;
  }

  /** Stores the commits made so far, all or none. */
  async write(): Promise<Written> {
    const appending = this.#append(this.#roomInLog());
    try {
      return await (appending ?? this.#checkpoint());
    } catch (error) {
      if (!isQuotaFull(error)) throw error;
      if (this.#changes().every(addsNothing)) return this.#writeRemovals();
      // What the log says was removed takes up room until a checkpoint.
      if (appending) return this.#checkpoint();
      throw error;
    }
  }

  rest(): void {
    this.#device.connection.rest();
  }

  close(reason: ArangoError): void {
    this.#device.connection.close(reason);
  }

  /** With the quota full. A checkpoint frees the room at once, but needs more of it than a log entry. */
  async #writeRemovals(): Promise<Written> {
    await this.#device.releaseReserve().catch(() => undefined);
    try {
      return await this.#checkpoint();
    } catch (error) {
      const appending = isQuotaFull(error) && this.#append(MAX_LOG_BYTES);
      if (appending) return appending;
      throw error;
    }
  }

  /** Undefined if the commits do not fit a log entry of `maxBytes`. */
  #append(maxBytes: number): Promise<Written> | undefined {
    const sections = this.#sections();
    if (sections?.length === 0) return Promise.resolve(this.#markStored(this.#unstored.length));
    const commitId = this.#nextCommitId();
    const records = sections && encodeEntry(commitId, sections, maxBytes);
    return records && this.#writeEntry(commitId, sections, records);
  }

  async #writeEntry(commitId: string, sections: Section[], records: Uint8Array[]): Promise<Written> {
    const count = this.#unstored.length;
    const claim = this.#claim();
    if (!(await this.#settle(this.#device.append(claim, records), commitId))) return undefined;
    this.#replica.tail.add({
      sequence: claim.sequence,
      bytes: sizeOfRecords(records),
      commitId,
      sections,
      damaged: [],
    });
    return this.#markStored(count);
  }

  async #checkpoint(): Promise<Written> {
    // Each stamp sorts before the last. Otherwise Chromium's check of the unique index, on every commit,
    // steps over all the dead versions of earlier stamps.
    const commitId = `${Number.MAX_SAFE_INTEGER - this.sequence}.${this.#nextCommitId()}`;
    const replica = this.#replica;
    const draft = new CheckpointDraft(this.#store, replica.manifest, replica.tail);
    if (!(await draft.foldUnloaded((...args) => replica.readPages(...args)).catch(failToRead)))
      return undefined;
    // Pages are taken from memory, so the checkpoint covers every commit up to this moment.
    const count = this.#unstored.length;
    const checkpoint = draft.encode(this.#changes(), commitId);
    if (!(await this.#settle(this.#device.checkpoint(this.#claim(), checkpoint), commitId))) return undefined;
    replica.moveToCheckpoint(checkpoint.manifest, checkpoint.stamp);
    // The commits do not depend on the reserve, and the next checkpoint tries again.
    if (sizeOfPages(checkpoint.manifest) > MIN_LOG_BYTES)
      await this.#device.holdReserve().catch(() => undefined);
    return this.#markStored(count);
  }

  #nextCommitId(): string {
    return `${this.#writerId}.${this.#attempts++}`;
  }

  /** A connection that breaks during a commit reports failure even if the commit went through. */
  async #settle(writing: Promise<boolean>, commitId: string): Promise<boolean> {
    try {
      return await writing;
    } catch (error) {
      const wasStored = !isQuotaFull(storageError(error, "write")) && (await this.#wasStored(commitId));
      if (wasStored) return true;
      throw storageError(error, "write", { mayHaveBeenApplied: wasStored === undefined });
    }
  }

  /** Undefined if that cannot be told. */
  async #wasStored(commitId: string): Promise<boolean | undefined> {
    const log = await this.#device.readLog(this.sequence).catch(() => undefined);
    if (!log) return undefined;
    if (log.stamp === commitId) return true;
    if (log.stamp !== this.#replica.stamp) return undefined;
    return decodeLog(log, this.sequence, this.#replica.manifest.catalog)[0]?.commitId === commitId;
  }

  #markStored(count: number): Commit[] {
    this.stored += count;
    return this.#unstored.splice(0, count);
  }

  #claim(): Claim {
    const waitForSync = this.#unstored.some((commit) => commit.waitForSync);
    return { stamp: this.#replica.stamp, sequence: this.sequence + 1, waitForSync };
  }

  #changes(): readonly Change[] {
    const [first, second] = this.#unstored;
    return first && !second ? first.changes : this.#unstored.flatMap(({ changes }) => changes);
  }

  /** The unstored writes by collection, or undefined if they hold more than the log can express. */
  #sections(): Section[] | undefined {
    const sections = new Map<string, Section>();
    for (const change of this.#changes()) {
      if (change.kind !== "document") return undefined;
      const { collectionId, table } = change;
      let section = sections.get(collectionId);
      if (!section) {
        section = { collectionId, count: table.size, lastKey: table.lastKey, slots: [], documents: [] };
        sections.set(collectionId, section);
      }
      section.slots.push(change.slot);
      section.documents.push(change.after);
    }
    // Volatile collections are not in the manifest.
    return [...sections.values()].filter(
      ({ collectionId }) => collectionId in this.#replica.manifest.collections,
    );
  }

  #roomInLog(): number {
    const { manifest, tail } = this.#replica;
    if (this.#logLimit?.manifest !== manifest) {
      const bytes = Math.min(MAX_LOG_BYTES, Math.max(MIN_LOG_BYTES, sizeOfPages(manifest) * MAX_LOG_SHARE));
      this.#logLimit = { manifest, bytes };
    }
    return tail.entries < MAX_LOG_ENTRIES ? this.#logLimit.bytes - tail.bytes : 0;
  }
}

function sizeOfPages(manifest: Manifest): number {
  return pagesOf(manifest).reduce((sum, [, , bytes]) => sum + bytes, 0);
}

function isQuotaFull(error: unknown): boolean {
  return isArangoError(error) && error.errorNum === ErrorNum.filesystemFull && !error.mayHaveBeenApplied;
}

function addsNothing(change: Change): boolean {
  if (change.kind === "table") return !change.after?.size;
  return change.kind !== "document" || !change.after;
}

function failToRead(error: unknown): never {
  throw storageError(error, "read");
}
