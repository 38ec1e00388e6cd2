import type { Database } from "../client/database.ts";
import { Link } from "./link.ts";
import { connectionOf } from "./local-collection.ts";
import { collectionNames } from "./options.ts";
import type { SyncLink, SyncOptions } from "./types.ts";

export type { Credentials } from "./arango/http.ts";
export { arangoRemote, type ArangoRemote, type ArangoRemoteOptions } from "./arango/remote.ts";
export type {
  Conflict,
  LocalChange,
  PullRequest,
  PullResult,
  PushOutcome,
  PushRequest,
  Remote,
  RemoteVersion,
  Resolver,
  SyncDocument,
  SyncLink,
  SyncOptions,
  SyncStatus,
} from "./types.ts";

/**
 * Keeps collections in step with a server, in both directions, until the link stops or `db` closes.
 *
 * @example
 * const link = sync(db, { collections: ["notes"], remote: arangoRemote({ url, databaseName: "app" }) });
 * await link.flush();
 */
export function sync(db: Database, options: SyncOptions): SyncLink {
  return new Link(db, { ...options });
}

/**
 * Makes collections local again: their documents stay, and what was known of the server is forgotten.
 * Stop their links first. To a later `sync`, every document is new.
 */
export async function unsync(db: Database, collections: readonly string[]): Promise<void> {
  await connectionOf(db).call("endSync", collectionNames(collections));
}
