import type { Change, Commit } from "../store/changes.ts";
import type { Names } from "../store/footprint.ts";
import type { Store } from "../store/store.ts";
import { randomUuid } from "../values/uuid.ts";
import type { ArangoError } from "../values/errors.ts";
import type { Amendment } from "./amendment.ts";
import { CheckpointDraft } from "./checkpoint.ts";
import type { ConnectionEvents } from "./connection.ts";
import { storageError } from "./databases.ts";
import { Device, type Claim } from "./device.ts";
import type { EarlyReads } from "./early-reads.ts";
import { FullQuota, isQuotaFull, type Written } from "./full-quota.ts";
import { decodeLog, encodeEntry, MAX_LOG_BYTES, type Section } from "./log.ts";
import { sizeOfPages, type Manifest } from "./manifest.ts";
import { sizeOfRecords } from "./records.ts";
import { Replica } from "./replica.ts";
import { holdReserve, reserveBytes } from "./spare-room.ts";

// Opening reads the whole log, which bounds it from above. A checkpoint can rewrite every page, so
// the log may grow with the database, to keep that rare.
const MAX_LOG_ENTRIES = 256;
const MIN_LOG_BYTES = 512 * 1024;
const MAX_LOG_SHARE = 1 / 8;

/** Keeps a store in IndexedDB: collects its commits, and writes them as a log entry or a checkpoint. */
export class Storage {
  /** How many commits the store has made, and how many of them are stored. */
  committed = 0;
  stored = 0;
  readonly #store: Store;
  readonly #device: Device;
  readonly #replica: Replica;
  readonly #fullQuota: FullQuota;
  readonly #writerId = randomUuid().slice(0, 8);
  #attempts = 0;
  #unstored: Commit[] = [];
  #logLimit: { readonly manifest: Manifest; readonly bytes: number } | undefined;

  private constructor(store: Store, device: Device, replica: Replica) {
    this.#store = store;
    this.#device = device;
    this.#replica = replica;
    this.#fullQuota = new FullQuota(device, replica, {
      unstored: () => this.#unstored,
      append: () => this.#append(MAX_LOG_BYTES),
      checkpoint: () => this.#checkpoint(),
      amend: (encode, count) => {
        const amendment = encode(this.#nextStamp());
        return amendment && this.#amend(amendment, count);
      },
    });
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

  /** What other tabs have written since this one last caught up. A failure is left for `catchUp` to report. */
  peek(): Promise<Names> {
    return this.#replica.peek().catch(() => "all");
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

  /** Stores the commits made so far, all or none. A full quota may let only the first through, unless `asOne`. */
  async write(asOne: boolean): Promise<Written> {
    const appending = this.#append(this.#roomInLog());
    try {
      return await (appending ?? this.#checkpoint());
    } catch (error) {
      if (!isQuotaFull(error)) throw error;
      return this.#fullQuota.write(error, appending !== undefined, asOne);
    }
  }

  /** The number of the last commit that has to fail because `write` has. Later ones deserve a try of their own. */
  lastToFailWith(error: unknown): number {
    return isQuotaFull(error) ? this.stored + this.#fullQuota.groupSize : this.committed;
  }

  rest(): void {
    this.#device.connection.rest();
  }

  close(reason: ArangoError): void {
    this.#device.connection.close(reason);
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
    const commitId = this.#nextStamp();
    const replica = this.#replica;
    const draft = new CheckpointDraft(this.#store, replica.manifest, replica.tail);
    if (!(await draft.foldUnloaded((...args) => replica.readPages(...args)).catch(failToRead)))
      return undefined;
    // Pages are taken from memory, so the checkpoint covers every commit up to this moment.
    const count = this.#unstored.length;
    const checkpoint = draft.encode(this.#changes(), commitId);
    if (!(await this.#settle(this.#device.checkpoint(this.#claim(), checkpoint), commitId))) return undefined;
    const hadReserve = reserveBytes(replica.manifest) > 0;
    replica.moveToCheckpoint(checkpoint.manifest, checkpoint.stamp);
    // The commits do not depend on the reserve, and the next checkpoint tries again.
    if (hadReserve || reserveBytes(checkpoint.manifest) > 0)
      await holdReserve(this.#device.connection, checkpoint.manifest).catch(() => undefined);
    return this.#markStored(count);
  }

  /** Stores the first `count` commits, and leaves the log in place. */
  async #amend(amendment: Amendment, count: number): Promise<Written> {
    const { manifest, stamp, sections, entryRecords } = amendment;
    const claim = this.#claim();
    if (!(await this.#settle(this.#device.amend(claim, amendment), stamp))) return undefined;
    const bytes = sizeOfRecords(entryRecords);
    Object.assign(this.#replica, { manifest, stamp });
    this.#replica.tail.add({ sequence: claim.sequence, bytes, commitId: stamp, sections, damaged: [] });
    return this.#markStored(count);
  }

  /**
   * Each stamp sorts before the last. Otherwise Chromium's check of the unique index, on every commit,
   * steps over all the dead versions of earlier stamps.
   */
  #nextStamp(): string {
    return `${Number.MAX_SAFE_INTEGER - this.sequence}.${this.#nextCommitId()}`;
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
    const { manifest } = this.#replica;
    if (this.#logLimit?.manifest !== manifest) {
      const bytes = Math.min(MAX_LOG_BYTES, Math.max(MIN_LOG_BYTES, sizeOfPages(manifest) * MAX_LOG_SHARE));
      this.#logLimit = { manifest, bytes };
    }
    const { entries, bytes } = this.#fullQuota.logSinceRefusal();
    return entries < MAX_LOG_ENTRIES ? this.#logLimit.bytes - bytes : 0;
  }
}

function failToRead(error: unknown): never {
  throw storageError(error, "read");
}
