import { onTestFinished, vi } from "vitest";
import { createHandler, type HandlerOptions } from "../../src/http/index.ts";
import type { Database, OpenOptions } from "../../src/node.ts";
import { arangoRemote, sync } from "../../src/sync/index.ts";
import type { ArangoRemoteOptions, Remote, SyncLink, SyncOptions } from "../../src/sync/index.ts";
import { openInMemory, rows } from "../support/databases.ts";

// Newer releases of Node have Web Locks, which would keep the links of a test from racing.
vi.stubGlobal("navigator", {});

export type Contents = Record<string, Record<string, unknown>>;

/** The documents by key, without their system attributes. */
export async function contentsOf(db: Database, collection = "notes"): Promise<Contents> {
  const query = "FOR d IN @@collection RETURN [d._key, UNSET(d, '_key', '_id', '_rev')]";
  return Object.fromEntries(await rows<[string, Contents[string]]>(db, query, { "@collection": collection }));
}

/** A link that does not poll, and stops when the test ends. */
export function linkForTest(db: Database, remote: Remote, options: Partial<SyncOptions> = {}): SyncLink {
  const link = sync(db, { collections: ["notes"], remote, interval: 1e9, ...options });
  onTestFinished(() => link.stop());
  return link;
}

/** A database that syncs only when told to, so that a test decides on the order of events. */
export class Device {
  readonly db: Database;
  remote: Remote;
  options: Partial<SyncOptions> = {};

  constructor(db: Database, remote: Remote) {
    this.db = db;
    this.remote = remote;
  }

  static async create(remote: Remote, notes: NonNullable<OpenOptions["collections"]>[string] = {}) {
    const device = new Device(await openInMemory({ notes }), remote);
    await device.sync();
    return device;
  }

  get notes() {
    return this.db.collection("notes");
  }

  contents(): Promise<Contents> {
    return contentsOf(this.db);
  }

  /** Returns the conflicts. */
  async sync() {
    const link = linkForTest(this.db, this.remote, this.options);
    try {
      await link.flush();
      return await link.conflicts();
    } finally {
      await link.stop();
    }
  }
}

/** A promise that the test resolves. */
export function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}

/** Holds up the first caller of `pass` until `release`. `reached` tells when it is there. */
export function barrier() {
  const [arrival, exit] = [gate(), gate()];
  let isUsed = false;
  const pass = async () => {
    if (isUsed) return;
    isUsed = true;
    arrival.open();
    await exit.opened;
  };
  return { pass, reached: arrival.opened, release: exit.open };
}

/** Zutano's own HTTP server, in memory. */
export class TestServer {
  readonly handle: (request: Request) => Promise<Response>;

  constructor(options?: HandlerOptions) {
    this.handle = createHandler(options);
  }

  static async prepared(options?: HandlerOptions) {
    const server = new TestServer(options);
    await server.remote().prepare(["notes"]);
    return server;
  }

  remote(options: Partial<ArangoRemoteOptions> = {}) {
    return arangoRemote({ url: "http://localhost", fetch: this.handle, ...options });
  }

  async call(method: string, path: string, body?: unknown, headers = {}) {
    const request = new Request(`http://localhost/_api/${path}`, {
      method,
      headers,
      body: JSON.stringify(body),
    });
    const answer = await (await this.handle(request)).json();
    if (answer.error) throw new Error(answer.errorMessage);
    return answer;
  }

  async query(query: string, bindVars = {}) {
    return (await this.call("POST", "cursor", { query, bindVars, batchSize: 1e6 })).result;
  }

  async contents(): Promise<Contents> {
    return Object.fromEntries(
      await this.query(
        "FOR d IN notes FILTER !d.zutano.removed RETURN [d._key, UNSET(d, '_key', '_id', '_rev', 'zutano')]",
      ),
    );
  }
}
