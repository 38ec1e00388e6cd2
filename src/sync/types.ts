import type { Subscription } from "../client/live-query.ts";

/** A document as sync hands it around: with `_key`, but without `_id` and `_rev`, which differ by device. */
export type SyncDocument = Record<string, unknown>;

/** What the server holds under a key at present. */
export interface RemoteVersion {
  readonly key: string;
  /** Changes with every write, a removal too, and never comes back. Null if the server has no trace of the key. */
  readonly rev: string | null;
  /** Null if it is removed. */
  readonly document: SyncDocument | null;
  /** The document is outside the subset that this device syncs. */
  readonly isExcluded?: boolean;
}

export interface PullRequest<Checkpoint = unknown> {
  readonly collection: string;
  /** The checkpoint of the last pull that was stored; null at first. */
  readonly checkpoint: Checkpoint | null;
  /** Aborts when the link stops. */
  readonly signal: AbortSignal;
}

export interface PullResult<Checkpoint = unknown> {
  /** The present versions of documents that have changed since the checkpoint, removed ones included. */
  readonly versions: readonly RemoteVersion[];
  /** Any JSON value. */
  readonly checkpoint: Checkpoint;
  readonly hasMore?: boolean;
  /** An estimate of how many versions are still to come, for the progress of the first pull. */
  readonly remaining?: number;
}

export interface LocalChange {
  /** Unique, and the same each time that this change is sent. */
  readonly id: string;
  readonly key: string;
  /** The server's revision that the change is based on; null if this device knows of none. */
  readonly baseRev: string | null;
  /** Null for a removal. */
  readonly document: SyncDocument | null;
}

export interface PushRequest {
  readonly collection: string;
  /** Names the device. It has at most one unanswered change for each key. */
  readonly clientId: string;
  readonly changes: readonly LocalChange[];
  readonly signal: AbortSignal;
}

export interface PushOutcome {
  /**
   * `accepted`: the change is stored, by this push or an earlier one. `conflict`: it is not, since the
   * server's revision is not `baseRev`. `refused`: it is not, for the reason in `message`.
   */
  readonly status: "accepted" | "conflict" | "refused";
  /** What the server holds now, whatever the status. */
  readonly current: RemoteVersion;
  readonly message?: string;
}

/** The server's side of sync. An error that it throws may have the HTTP status as its `code`. */
export interface Remote<Checkpoint = unknown> {
  pull(request: PullRequest<Checkpoint>): Promise<PullResult<Checkpoint>>;
  /** Returns an outcome for each change, in their order. */
  push(request: PushRequest): Promise<readonly PushOutcome[]>;
}

/**
 * Decides on a document that both sides have changed. Null stands for a document that does not exist.
 * Returns the document to keep, null to remove it, or undefined for the default merge.
 */
export type Resolver = (
  base: SyncDocument | null,
  local: SyncDocument | null,
  remote: SyncDocument | null,
  context: { readonly collection: string; readonly key: string },
) => SyncDocument | null | undefined | Promise<SyncDocument | null | undefined>;

export interface SyncOptions {
  /** Names of collections that exist on both sides. */
  readonly collections: readonly string[];
  readonly remote: Remote;
  readonly resolve?: Resolver;
  /** Milliseconds between two looks for changes on the server. Default: 5000. */
  readonly interval?: number;
}

export interface SyncStatus {
  readonly state: "syncing" | "idle" | "offline" | "error" | "stopped";
  /** How many documents have changes to send. */
  readonly pending: number;
  /** How many entries `conflicts()` has. */
  readonly conflicts: number;
  /** Null once the first pull of every collection is complete. `total` is an estimate, or null. */
  readonly progress: { readonly pulled: number; readonly total: number | null } | null;
  /** The cause of `offline` or `error`. */
  readonly error: Error | null;
}

export interface Conflict {
  readonly id: string;
  readonly collection: string;
  readonly key: string;
  /**
   * `conflict`: both sides changed the document, and `resolved` does not hold all of that. The others are
   * documents that are set aside and tried again: the server `refused` the local version, the server's is
   * `invalid` here, or it is `unresolved` because `resolve` threw.
   */
  readonly reason: "conflict" | "refused" | "invalid" | "unresolved";
  readonly message: string;
  readonly base: SyncDocument | null;
  readonly local: SyncDocument | null;
  readonly remote: SyncDocument | null;
  /** What this device went on with. */
  readonly resolved: SyncDocument | null;
}

export interface SyncLink {
  readonly status: SyncStatus;
  /** Calls `next` with the status now and whenever it changes. */
  subscribe(next: (status: SyncStatus) => void): Subscription;
  /**
   * Resolves once the local changes so far are sent and the server's are pulled. It waits while the server
   * is out of reach or busy, and rejects if retrying cannot help, if the link stops, or if `signal` aborts.
   */
  flush(options?: { readonly signal?: AbortSignal }): Promise<void>;
  /** The versions that have lost, oldest first, and then the documents that are set aside. */
  conflicts(): Promise<Conflict[]>;
  /** Forgets an entry of `conflicts()` whose reason is `conflict`. */
  dismiss(conflict: Conflict): Promise<void>;
  /** Ends the link. Changes are still recorded, and the next link sends them. */
  stop(): Promise<void>;
}
