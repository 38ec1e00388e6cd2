/**
 * What happens once the browser has refused a write for lack of room. Each step is a transaction that leaves the
 * database whole, apart from discarding, which only `db.reclaim` allows.
 */
import { isSystemName } from "../store/catalog.ts";
import type { Change, Commit } from "../store/changes.ts";
import type { DocumentTable } from "../store/document-table.ts";
import { ArangoError, ErrorNum, isArangoError } from "../values/errors.ts";
import { encodeAmendment, encodeTrimming, sizeBefore, type Amendment } from "./amendment.ts";
import { compact, NOISE_BYTES, type Compaction } from "./compaction.ts";
import { storageError } from "./databases.ts";
import type { Device } from "./device.ts";
import type { LogTail } from "./log-tail.ts";
import type { Manifest } from "./manifest.ts";
import type { Replica } from "./replica.ts";
import { clearOut, holdReserve, reserveBytes } from "./spare-room.ts";
import { findSparsePages, markTrimmed, readRemains } from "./sparse-pages.ts";

/** How long the usage has to stand still for the browser to count as done. A slow device needs the longer. */
const PAUSE_MS = 30;
const LONG_PAUSE_MS = 300;
const MAX_TRIES = 6;
const MAX_TRIM_BYTES = 16 * 1024 * 1024;

const DISCARDED = "its pages were deleted by db.reclaim, which found too little room to finish";
const TOO_FULL =
  "the storage quota is too full to store even this removal, and the browser gives no more room back; " +
  "remove fewer documents at a time, or save what you need with db.dump() and call " +
  'db.reclaim({ truncate: ["a large collection"] }), which deletes before it writes';
const STILL_TOO_FULL =
  "the storage quota is still full, although these collections' pages were deleted; they count as damaged " +
  "until db.reclaim succeeds: call it with more collections, or again once other storage is freed";

/** The empty tables with which `db.reclaim` has replaced collections. */
export const reclaimedTables = new WeakSet<DocumentTable>();

/** The commits that were stored, or undefined if another tab has written first. */
export type Written = readonly Commit[] | undefined;

/** Returns undefined if this way of storing does not apply. */
type Attempt = () => Promise<Written> | undefined;
/** Undefined if there was no room. */
type Outcome = { readonly written: Written } | undefined;

/** The ways to store commits. */
export interface Writer {
  unstored(): readonly Commit[];
  /** All of them as a log entry, however long the log is. */
  readonly append: Attempt;
  readonly checkpoint: Attempt;
  /** The amendment holds the first `count` of them. */
  amend(encode: (stamp: string) => Amendment | undefined, count: number): ReturnType<Attempt>;
}

export function isQuotaFull(error: unknown): error is ArangoError {
  return isArangoError(error) && error.errorNum === ErrorNum.filesystemFull && !error.mayHaveBeenApplied;
}

export class FullQuota {
  /**
   * How many of the unstored commits the latest `write` was for: the first, and those after it that likewise do
   * or do not remove. So a removal neither fails for the writes around it, nor lends them the reserve.
   */
  groupSize = 0;
  readonly #device: Device;
  readonly #replica: Replica;
  readonly #writer: Writer;
  /** The sequence number at which all that could be done had been tried. */
  #exhaustedAt: number | undefined;
  /** What the last clearing out has left. */
  #usage = 0;
  /** How long the log was when a write was last refused. */
  #refusedAt: { readonly tail: LogTail; readonly entries: number; readonly bytes: number } | undefined;

  constructor(device: Device, replica: Replica, writer: Writer) {
    this.#device = device;
    this.#replica = replica;
    this.#writer = writer;
  }

  /** What counts towards the next checkpoint. One that does not fit must not be tried at every write. */
  logSinceRefusal(): { entries: number; bytes: number } {
    const { tail } = this.#replica;
    const before = this.#refusedAt;
    if (before?.tail !== tail) return tail;
    return { entries: tail.entries - before.entries, bytes: tail.bytes - before.bytes };
  }

  /** Makes room, and stores at least the first group of commits. */
  async write(refusal: ArangoError, wasLogEntry: boolean, asOne: boolean): Promise<Written> {
    const { manifest, tail } = this.#replica;
    this.#refusedAt = { tail, entries: tail.entries, bytes: tail.bytes };
    const commits = this.#writer.unstored();
    const all = changesOf(commits);
    const isRemoval = onlyRemoves(asOne ? all : changesOf(commits.slice(0, 1)), all, manifest);
    const end = commits.findIndex(({ changes }) => onlyRemoves(changes, all, manifest) !== isRemoval);
    this.groupSize = asOne || end < 0 ? commits.length : end;
    try {
      return await (isRemoval ? this.#writeRemoval() : this.#writeMore(refusal, wasLogEntry));
    } catch (error) {
      throw storageError(error, "write");
    }
  }

  readonly #writeLittle: Attempt = () => {
    const { manifest, tail } = this.#replica;
    const commits = this.#writer.unstored();
    const [group, later] = [commits.slice(0, this.groupSize), commits.slice(this.groupSize)];
    const encode = (stamp: string): Amendment | undefined =>
      encodeAmendment(manifest, tail, changesOf(group), changesOf(later), stamp);
    return (later.length === 0 && this.#writer.append()) || this.#writer.amend(encode, group.length);
  };

  async #writeMore(refusal: ArangoError, wasLogEntry: boolean): Promise<Written> {
    let outcome: Outcome;
    if (this.#exhaustedAt === this.#replica.tail.sequence) {
      this.#usage = await compact(this.#device.connection, {
        ...this.#compaction(PAUSE_MS),
        enough: this.#usage,
      });
      if (!wasLogEntry) outcome = await this.#try(this.#writeLittle);
    } else {
      if (!(await this.#tidy())) return undefined;
      // A checkpoint comes first, since it also frees what the log holds in vain.
      outcome = await this.#try(this.#writer.checkpoint);
      outcome ??= await this.#insist(1);
    }
    if (outcome) return outcome.written;
    this.#exhaustedAt = this.#replica.tail.sequence;
    throw refusal;
  }

  async #writeRemoval(): Promise<Written> {
    let outcome = await this.#tryWithoutReserve([]);
    const reclaimed = changesOf(this.#writer.unstored().slice(0, this.groupSize)).filter(isReclaiming);
    if (!outcome && reclaimed.length > 0) {
      try {
        outcome = await this.#tryWithoutReserve(reclaimed.map(({ collectionId }) => collectionId));
      } finally {
        // Memory must not pass for stored what no longer is.
        if (!outcome) for (const { before } of reclaimed) if (before) before.damage = DISCARDED;
      }
    }
    // The reserve stays free for the next try, which follows at once.
    if (outcome && !outcome.written) return undefined;
    // The outcome stands whatever happens here, and the next refusal tries again.
    await (outcome ? this.#tidy() : this.#holdReserve()).catch(() => undefined);
    if (outcome) return outcome.written;
    throw new ArangoError(ErrorNum.filesystemFull, reclaimed.length > 0 ? STILL_TOO_FULL : TOO_FULL);
  }

  async #tryWithoutReserve(discarded: readonly string[]): Promise<Outcome> {
    await this.#clearOut(PAUSE_MS, true, discarded);
    return (await this.#insist(2)) ?? this.#try(this.#writer.checkpoint);
  }

  /** Tries to write little, until waiting for the browser has left the usage as it was `patience` times. */
  async #insist(patience: number): Promise<Outcome> {
    for (let tries = 0, inVain = 0; tries < MAX_TRIES && inVain < patience; tries++) {
      const before = this.#usage;
      const outcome = await this.#try(this.#writeLittle, LONG_PAUSE_MS);
      if (outcome) return outcome;
      if (Math.abs(this.#usage - before) < 2 * NOISE_BYTES) inVain++;
    }
    return undefined;
  }

  /** A refused attempt takes up room too, until that is cleared out. */
  async #try(attempt: Attempt, pauseMs = PAUSE_MS): Promise<Outcome> {
    try {
      const writing = attempt();
      return writing && { written: await writing };
    } catch (error) {
      if (!isQuotaFull(error)) throw error;
      await this.#clearOut(pauseMs);
      return undefined;
    }
  }

  /**
   * Rewrites the pages whose documents the log has removed, a few at first and more as that frees room. Then it
   * sets the reserve aside again. Returns false if another tab has written first.
   */
  async #tidy(): Promise<boolean> {
    const replica = this.#replica;
    const sparse = await findSparsePages(this.#device, replica.manifest, replica.tail);
    let room = reserveBytes(replica.manifest) / 2;
    await this.#clearOut(PAUSE_MS, sparse.length > 0);
    while (sparse.length > 0) {
      let bytes = 0;
      const limit = Math.min(room, MAX_TRIM_BYTES);
      const some = sparse.filter(({ keptBytes }, i) => (bytes += keptBytes) <= limit || i === 0);
      const remains = await readRemains(this.#device, some);
      const outcome = await this.#try(() =>
        this.#writer.amend((stamp) => encodeTrimming(replica.manifest, remains, stamp), 0),
      );
      if (outcome && !outcome.written) return false;
      if (outcome) {
        for (const page of sparse.splice(0, some.length)) {
          if (remains.has(page.entry[0])) markTrimmed(page);
          room += page.entry[2] - page.keptBytes;
        }
        await this.#clearOut();
      } else if (some.length > 1 && limit >= 1) room = limit / 2;
      else break;
    }
    await this.#holdReserve();
    return true;
  }

  async #holdReserve(): Promise<void> {
    if (!(await holdReserve(this.#device.connection, this.#replica.manifest))) await this.#clearOut();
  }

  async #clearOut(pauseMs = PAUSE_MS, withReserve = false, discarded: readonly string[] = []): Promise<void> {
    const { manifest } = this.#replica;
    const kept = Object.entries(manifest.collections).filter(([id]) => !discarded.includes(id));
    const rest = { ...manifest, collections: Object.fromEntries(kept) };
    this.#usage = await clearOut(this.#device.connection, rest, withReserve, this.#compaction(pauseMs));
  }

  #compaction(pauseMs: number): Compaction {
    return { pageIds: Math.max(this.#replica.manifest.nextPageId, this.#device.attemptedPageIds), pauseMs };
  }
}

function changesOf(commits: readonly Commit[]): Change[] {
  return commits.flatMap(({ changes }) => changes);
}

/** Apart from what goes into system collections, where sync notes a removal. */
function onlyRemoves(changes: readonly Change[], all: readonly Change[], { collections }: Manifest): boolean {
  let removes = false;
  for (const change of changes) {
    if (change.kind === "document") {
      if (change.after && !isSystemName(change.after._id)) return false;
      removes ||= !change.after;
    } else if (change.kind === "table") {
      if (change.after && sizeBefore(change.after, all) > 0) return false;
      removes ||= change.collectionId in collections;
    }
  }
  return removes;
}

function isReclaiming(change: Change): change is Extract<Change, { kind: "table" }> {
  return change.kind === "table" && change.after !== undefined && reclaimedTables.has(change.after);
}
