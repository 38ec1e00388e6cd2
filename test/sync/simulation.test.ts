import "fake-indexeddb/auto";
import { describe, expect, test } from "vitest";
import type { Database } from "../../src/node.ts";
import type { Remote, SyncLink } from "../../src/sync/index.ts";
import { openForTest } from "../support/databases.ts";
import { seededRandom, seeds } from "../support/random.ts";
import { memoryRemote } from "./memory-remote.ts";
import { contentsOf, Device, linkForTest, TestServer } from "./support.ts";

type Random = (limit: number) => number;

const CLIENTS = 3;
const STEPS = 300;
const SEEDS = seeds([1, 2, 3]);
const KEYS = ["k0", "k1", "k2", "k3", "k4"];
const ATTRIBUTES = ["a", "b", "c"];

async function ticks(count: number) {
  for (let i = 0; i < count; i++) await new Promise(setImmediate);
}

/** Delays, drops and repeats requests, and loses replies. */
class Network {
  isCalm = false;
  readonly cutOff = new Set<number>();
  readonly faults = { dropped: 0, repliesLost: 0, repeated: 0 };
  /** Copies of requests that are still on their way. */
  readonly #stragglers: (() => Promise<unknown>)[] = [];
  readonly #random: Random;

  constructor(random: Random) {
    this.#random = random;
  }

  async carry<T>(client: number, deliver: () => Promise<T>): Promise<T> {
    if (this.isCalm) return deliver();
    await ticks(this.#random(3));
    if (this.cutOff.has(client)) this.#fail("dropped");
    if (this.#random(8) === 0) this.#stragglers.push(deliver);
    if (this.#random(30) === 0) this.#fail("dropped");
    const reply = await deliver();
    await ticks(this.#random(10) === 0 ? 30 : this.#random(3));
    if (this.#random(15) === 0) this.#fail("repliesLost");
    return reply;
  }

  async deliverStragglers(count: number) {
    for (let i = 0; i < count && this.#stragglers.length > 0; i++) {
      this.faults.repeated++;
      await this.#stragglers.splice(this.#random(this.#stragglers.length), 1)[0]();
    }
  }

  #fail(kind: "dropped" | "repliesLost"): never {
    this.faults[kind]++;
    throw new TypeError("the network is down");
  }
}

type Connect = (client: number) => Remote;

async function inMemory(network: Network): Promise<Connect> {
  const remote: Remote = memoryRemote(3);
  return (client) => ({
    pull: (request) => network.carry(client, () => remote.pull(request)),
    push: (request) => network.carry(client, () => remote.push(request)),
  });
}

async function overHttp(network: Network): Promise<Connect> {
  const server = await TestServer.prepared();
  return (client) =>
    server.remote({
      batchSize: 3,
      fetch: async (request) => {
        const { url, method } = request;
        const body = await request.text();
        return network.carry(client, () => server.handle(new Request(url, { method, body })));
      },
    });
}

interface Tab {
  db: Database;
  link: SyncLink;
}

/** Every edit writes a value of its own, so each can be traced. */
class Ledger {
  readonly #written = new Set<unknown>();
  /** The values that somebody had before them when they overwrote or removed them. */
  readonly #overwritten = new Set<unknown>();

  async edit(db: Database, key: string, attribute: string) {
    const value = `${key}.${attribute}.${this.#written.size}`;
    this.#written.add(value);
    const options = { overwriteMode: "update", returnOld: true } as const;
    const { old } = await db.collection("notes").save({ _key: key, [attribute]: value }, options);
    this.#overwritten.add(old?.[attribute]);
  }

  async remove(db: Database, key: string) {
    const [{ old }] = await db.collection("notes").removeAll([key], { returnOld: true });
    for (const attribute of ATTRIBUTES) this.#overwritten.add(old?.[attribute]);
  }

  lost(documents: unknown[]) {
    const kept = new Set(documents.flatMap((document) => Object.values(document ?? {})));
    return [...this.#written].filter((value) => !kept.has(value) && !this.#overwritten.has(value));
  }

  /** The values that are present although a later edit had replaced them. */
  revived(documents: object[]) {
    return documents.flatMap(Object.values).filter((value) => this.#overwritten.has(value));
  }
}

describe.each([
  ["a remote in memory", inMemory],
  ["arangoRemote", overHttp],
])("three clients on %s", (name, createRemote) => {
  test.each(SEEDS)("converge, and lose no edit (seed %i)", { timeout: 120_000 }, async (seed) => {
    const random = seededRandom(seed);
    const network = new Network(seededRandom(seed + 1000));
    const connect = await createRemote(network);
    const openTab = async (client: number): Promise<Tab> => {
      const db = await openForTest(`${name}-${seed}-${client}`, { collections: { notes: {} } });
      return { db, link: linkForTest(db, connect(client)) };
    };
    // The first client has two tabs, and no lock keeps them apart.
    const clientOf = (tab: number) => tab % CLIENTS;
    const tabs = await Promise.all(Array.from({ length: CLIENTS + 1 }, (_, tab) => openTab(clientOf(tab))));
    const ledger = new Ledger();

    for (let step = 0; step < STEPS; step++) {
      const chosen = random(tabs.length);
      const { db, link } = tabs[chosen];
      const key = KEYS[random(KEYS.length)];
      const action = random(100);
      if (action < 40) await ledger.edit(db, key, ATTRIBUTES[random(ATTRIBUTES.length)]);
      else if (action < 47) await ledger.remove(db, key);
      else if (action < 80) link.flush().catch(() => undefined);
      else if (action < 88) await network.deliverStragglers(2);
      else if (action < 90) network.cutOff.add(clientOf(chosen));
      else if (action < 96) network.cutOff.delete(clientOf(chosen));
      else tabs[chosen] = await db.close({ force: true }).then(() => openTab(clientOf(chosen)));
      await ticks(random(12));
    }

    network.isCalm = true;
    for (const { link } of tabs) await link.flush();
    await network.deliverStragglers(Infinity);
    for (const { link } of [...tabs, ...tabs]) await link.flush();

    const expected = await (await Device.create(connect(CLIENTS))).contents();
    for (const { db, link } of tabs) {
      expect(await contentsOf(db)).toEqual(expected);
      expect(link.status).toMatchObject({ pending: 0, error: null });
    }
    const conflicts = (await Promise.all(tabs.map(({ link }) => link.conflicts()))).flat();
    expect(conflicts.filter(({ reason }) => reason !== "conflict")).toEqual([]);
    expect(ledger.lost([...Object.values(expected), ...conflicts.map(({ local }) => local)])).toEqual([]);
    // A removal or an edit that lost a conflict leaves the server's value standing, and is listed.
    const standing = new Set(conflicts.flatMap(({ remote }) => Object.values(remote ?? {})));
    expect(ledger.revived(Object.values(expected)).filter((value) => !standing.has(value))).toEqual([]);
    expect(Math.min(conflicts.length, ...Object.values(network.faults))).toBeGreaterThan(0);
  });
});
