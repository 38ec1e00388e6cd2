import { expect, test, vi } from "vitest";
// Provides the geo structure.
import "../../src/engine/features/all.ts";
import { EDGE_INDEX, parseIndexDefinition, PRIMARY_INDEX } from "../../src/indexes/definitions.ts";
import { columnPath } from "../../src/store/chunk.ts";
import { DocumentTable } from "../../src/store/document-table.ts";
import { TableFork } from "../../src/store/table-fork.ts";
import { finish } from "../../src/values/task.ts";
import { seededRandom, seeds } from "../support/random.ts";

const index = (type, ...fields) => parseIndexDefinition({ type, fields }, type + fields.join());
const BY_N = index("persistent", "n");
const WORDS = ["red", "green", "blue"];
const range = (descending, lower?) => ({ kind: "range", prefix: [], descending, lower });

/** Few different values, so that most documents tie. */
const LOOKUPS = [
  [BY_N, range(false)],
  [BY_N, range(true, { value: 1, inclusive: false })],
  [BY_N, { kind: "equal", values: [2] }],
  [index("persistent", "tags[*]"), range(true)],
  [index("persistent", "word", "n"), { ...range(false), prefix: ["red"] }],
  [index("hash", "word"), { kind: "equal", values: ["red"] }],
  [index("fulltext", "word"), { kind: "text", query: "prefix:gr,|blue" }],
  [index("geo", "n", "m"), { kind: "near", latitude: 1, longitude: 1 }],
  [index("geo", "n", "m"), { kind: "region", latitude: 1, longitude: 1, radius: 120_000 }],
  [parseIndexDefinition({ type: "ttl", fields: ["n"], expireAfter: 0 }, "ttl"), { kind: "expiry" }],
  [EDGE_INDEX, { kind: "edge", side: "_to", vertex: "v/1" }],
  [PRIMARY_INDEX, range(true)],
  [PRIMARY_INDEX, { kind: "equal", values: ["k7"] }],
];

function tableOf(documents) {
  const table = new DocumentTable();
  documents.forEach((document, slot) => table.put(slot, document));
  return table;
}

function lookUp(table, definition, query, limit = Infinity) {
  const found = [];
  table.scanIndex(definition, query, (document) => found.push(document) < limit);
  return found;
}

const numbered = (count) => tableOf(Array.from({ length: count }, (_, n) => ({ _key: `k${n}`, n })));
const versions = (documents) => documents.map(({ _rev }) => _rev).join();

test.each(seeds([1, 2, 3, 4]))("forks, and forks of forks, answer as plain copies do (seed %i)", (seed) => {
  const random = seededRandom(seed);
  let revision = 0;
  const root = { table: new DocumentTable(), twin: [], base: undefined };
  let open = [root];
  const builds = [];

  function write({ table, twin }) {
    const _key = `k${random(150)}`;
    const known = twin.findIndex((document) => document?._key === _key);
    // Gaps spread the documents over several chunks.
    const slot = known < 0 ? Math.max(twin.length, table.nextSlot) + random(9) : known;
    const document = { _key, _rev: revision++, n: random(4), m: random(3), word: WORDS[random(3)] };
    Object.assign(document, { tags: [random(5), random(5)], _from: "v/0", _to: `v/${random(3)}` });
    table.put(slot, (twin[slot] = random(4) === 0 ? undefined : document));
  }

  function compare({ table, twin }) {
    const documents = twin.filter(Boolean);
    const scanned = [];
    table.scan((document) => scanned.push(document) > 0);
    expect(versions(scanned)).toBe(versions(documents));
    expect(table.count()).toBe(documents.length);
    const column = table.chunks().flatMap((chunk) => {
      const values = chunk.values(columnPath(["_rev"]));
      return values.filter((_, row) => chunk.documents[row]);
    });
    expect(column.join()).toBe(versions(documents));
    const key = `k${random(150)}`;
    expect(table.get(key)).toBe(documents.find(({ _key }) => _key === key));
    const [definition, query] = LOOKUPS[random(LOOKUPS.length)];
    const limit = [1, 5, Infinity][random(3)];
    expect(versions(lookUp(table, definition, query, limit)), JSON.stringify(query)).toBe(
      versions(lookUp(tableOf(twin), definition, query, limit)),
    );
  }

  for (let i = 0; i < 200; i++) write(root);
  for (let step = 0; step < 1200; step++) {
    const one = open[random(open.length)];
    const choice = random(100);
    if (choice < 2 && open.length < 6) {
      open.push({ table: new TableFork(one.table), twin: one.twin.slice(), base: one });
    } else if (choice < 4 && one.base && !open.some(({ base }) => base === one)) {
      one.table.release();
      open = open.filter((other) => other !== one);
    } else if (choice < 5) {
      builds.push(root.table.prepareIndex(LOOKUPS[random(LOOKUPS.length)][0]));
    } else if (choice < 6) {
      root.table.indexes.keepOnly([]);
    } else if (choice < 10) {
      if (builds[0]?.next().done) builds.shift();
    } else if (choice < 60) write(one);
    else compare(one);
  }
});

test("a chunk is copied once while a fork is open, and not otherwise", () => {
  const table = numbered(600);
  const [first, second] = table.chunks();
  const fork = new TableFork(table);
  table.put(0, { _key: "k0" });
  const [copy] = table.chunks();
  table.put(1, { _key: "k1" });
  expect(copy).not.toBe(first);
  expect(table.chunks()[0]).toBe(copy);
  expect(fork.chunks()[0]).toBe(first);
  expect(fork.chunks()[1]).toBe(table.chunks()[1]);

  fork.release();
  table.put(300, { _key: "k300" });
  expect(table.chunks()[1]).toBe(second);
});

test("the base may be written during an index scan of its fork", () => {
  const table = numbered(2000);
  const fork = new TableFork(table);
  const seen = [];
  fork.scanIndex(BY_N, range(false), ({ _key, n }) => {
    table.put(n, n % 2 ? undefined : { _key, n: n + 1000 });
    return seen.push(n) < 1500;
  });
  expect(seen).toEqual([...Array(1500).keys()]);
});

test.each([
  ["the first of many updated documents", (fork, n) => fork.put(n, { _key: `k${n}`, n: -n }), () => {}],
  ["the first of many that kept their place", (fork, n) => fork.put(n, { _key: `k${n}`, n }), () => {}],
  ["the head of a queue", () => {}, (fork, n) => fork.put(n, undefined)],
])("finding %s again and again is not quadratic", (_, prepare, between) => {
  const slotsHandled = (count) => {
    const table = numbered(count);
    const fork = new TableFork(table);
    for (let n = 0; n < count; n++) prepare(fork, n);
    const { scanSlots } = DocumentTable.prototype;
    let handled = 0;
    const spy = vi.spyOn(DocumentTable.prototype, "scanSlots").mockImplementation(function (a, b, visit) {
      return scanSlots.call(this, a, b, (slot) => ++handled > 0 && visit(slot));
    });
    for (let n = 0; n < count; n++) {
      expect(lookUp(fork, BY_N, range(false), 1)).toHaveLength(1);
      between(fork, n);
    }
    spy.mockRestore();
    return handled;
  };
  expect(slotsHandled(2000)).toBeLessThan(5 * slotsHandled(500));
});

test("a fork whose long scans have cost as much as an index builds its own, where it can pause", () => {
  const table = numbered(1000);
  const fork = new TableFork(table);
  table.put(5, undefined);
  for (let i = 0; i < 20; i++) lookUp(fork, BY_N, range(false));
  expect(fork.indexes.all).toHaveLength(0);
  finish(fork.prepareIndex(BY_N));
  fork.put(0, { _key: "k0", n: 6 });
  const asked = vi.spyOn(table, "scanSlots");
  expect(
    lookUp(fork, BY_N, range(false), 7)
      .map(({ _key }) => _key)
      .join(),
  ).toBe("k1,k2,k3,k4,k5,k0,k6");
  expect(asked).not.toHaveBeenCalled();
});

test("a dropped index serves the forks that are open, and is freed after the last", () => {
  const table = numbered(10);
  finish(table.prepareIndex(BY_N));
  const fork = new TableFork(table);
  table.indexes.keepOnly([]);
  expect(fork.distinctKeys(BY_N)).toBe(10);
  fork.release();
  expect(table.distinctKeys(BY_N)).toBeUndefined();
});

test("a fork keeps no trace of documents that came and went", () => {
  const table = numbered(10);
  const fork = new TableFork(table);
  for (let slot = 10; slot < 1000; slot++)
    for (const document of [{ _key: "job" }, undefined]) table.put(slot, document);
  expect(fork.changed.size).toBe(0);
});
