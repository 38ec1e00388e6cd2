import { expect, test } from "vitest";
import { buildIndex, partFor } from "../../src/indexes/build-index.ts";
import { EDGE_INDEX, PRIMARY_INDEX } from "../../src/indexes/definitions.ts";
import type { IndexDefinition, IndexedDocuments, IndexQuery } from "../../src/indexes/index.ts";
import { answers, INDEX_KINDS } from "../../src/indexes/kinds.ts";
import { finish } from "../../src/values/task.ts";
import { define, stored } from "./collection.ts";

const COUNT = 20_000;
const DOCUMENTS = Array.from({ length: COUNT }, (_, slot) => {
  const n = (slot * 7919) % COUNT;
  return stored({ _key: `k${n}`, _from: "v/a", _to: `v/${n}`, n, text: `word${n} all`, at: [n / 1000, 0] });
});
const FIRST: IndexQuery = { kind: "range", prefix: [], descending: false };

/** Each query finds the document in slot 0 first. */
const CASES: [IndexDefinition, IndexQuery][] = [
  [PRIMARY_INDEX, FIRST],
  [EDGE_INDEX, { kind: "edge", side: "_to", vertex: "v/0" }],
  [define({ type: "hash", fields: ["text"] }), { kind: "equal", values: ["word0 all"] }],
  [define({ type: "persistent", fields: ["text", "n"] }), FIRST],
  [define({ type: "skiplist", fields: ["n", "at[*]"] }), FIRST],
  [define({ type: "geo", fields: ["at"] }), { kind: "near", latitude: 0, longitude: 0 }],
  [define({ type: "fulltext", fields: ["text"] }), { kind: "text", query: "all,word0" }],
  [define({ type: "ttl", fields: ["n"], expireAfter: 1 }), { kind: "expiry" }],
];

test("there is a case for every kind", () => {
  expect(CASES.map(([{ type }]) => type).sort()).toEqual(Object.keys(INDEX_KINDS).sort());
});

test.each(CASES)("a $type index is built with pauses", (definition, query) => {
  let read = 0;
  const documents: IndexedDocuments = {
    size: COUNT,
    nextSlot: COUNT,
    forEach: (callback, first, end) =>
      DOCUMENTS.slice(first, end).forEach((document, i) => (read++, callback(document, first + i))),
  };
  const task = buildIndex(partFor(definition, query), documents);
  let step;
  let pausesAfterReading = 0;
  do {
    if (read === COUNT) pausesAfterReading++;
    const before = read;
    step = task.next();
    expect(read - before).toBeLessThan(2100);
  } while (!step.done);
  expect(pausesAfterReading).toBeGreaterThan(5);
  const found: number[] = [];
  step.value.scan(query, (slot) => found.push(slot) < 1);
  expect(found).toEqual([0]);
});

test.each(CASES)("a $type index answers the queries that its row names, and no others", (definition) => {
  const documents: IndexedDocuments = { size: 0, forEach: () => {} };
  for (const [, query] of CASES) {
    const scan = () => finish(buildIndex(partFor(definition, query), documents)).scan(query, () => true);
    if (answers(definition, query.kind)) expect(scan()).toBe(true);
    else expect(scan).toThrow(/cannot answer/);
  }
});
