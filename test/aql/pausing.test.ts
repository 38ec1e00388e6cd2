import { afterEach, describe, expect, test, vi } from "vitest";
import { Clock } from "../../src/aql/execute/clock.ts";
import type { QueryOptions } from "../../src/aql/query-types.ts";
import { Transaction } from "../../src/store/transaction.ts";
import { compareValues } from "../../src/values/compare.ts";
import { finish, type Task } from "../../src/values/task.ts";
import type { Value } from "../../src/values/value.ts";
import { TestDatabase, times } from "./database.ts";

const N = 1000;

/** `v` is a chain of N vertices. `t` has runs of ties of growing length. */
function sample(pausesAlways: boolean, size = N): TestDatabase {
  return new TestDatabase(pausesAlways)
    .create("out")
    .create(
      "v",
      times(size, (n) => ({
        _key: `${n}`,
        n,
        t: Math.floor(Math.log2(n + 1)),
        lon: 1,
        lat: n / size,
        text: "word",
      })),
      [
        { type: "persistent", fields: ["t", "n"] },
        { type: "hash", fields: ["lon"] },
        { type: "geo", fields: ["lat", "lon"] },
        { type: "fulltext", fields: ["text"] },
      ],
    )
    .create(
      "e",
      times(size - 1, (n) => ({ _from: `v/${n}`, _to: `v/${n + 1}` })),
    );
}

function countYields<T>(task: Task<T>): [number, T] {
  for (let yields = 0; ; yields++) {
    const next = task.next();
    if (next.done) return [yields, next.value];
  }
}

function start(database: TestDatabase, query: string, options: QueryOptions = {}) {
  return database.engine.execute(new Transaction(database.store, {}), query, {}, options);
}

function run(database: TestDatabase, query: string): [number, Value[]] {
  return database.store.transact((transaction) => {
    const [yields, { rows }] = countYields(database.engine.execute(transaction, query, {}, {}));
    return [yields, rows];
  });
}

/** Time stands still, except as the test moves it. */
function fakeTime(): { now: number } {
  const time = { now: 0 };
  vi.spyOn(performance, "now").mockImplementation(() => time.now);
  return time;
}

afterEach(() => vi.restoreAllMocks());

describe("pausing at every chance", () => {
  const [pausing, plain] = [sample(true), sample(false)];
  const LONG = `(FOR i IN 1..${N} RETURN i)`;

  test.each<[kind: string, query: string, least: number]>([
    ["a range", `FOR i IN 1..${N} FILTER i < 0 RETURN i`, N],
    ["a list", `LET list = 1..${N} FOR i IN list FILTER i < 0 RETURN i`, N],
    ["a scan", "FOR d IN v FILTER d.n % 500 == 0 RETURN d.n", N],
    ["a scan by columns", "FOR d IN v FILTER d.n < 0 RETURN d.n", 3],
    ["a grouping by columns", "FOR d IN v COLLECT AGGREGATE s = SUM(d.n) RETURN s", 4],
    ["the choice of chunks", "FOR d IN v SORT d.n DESC LIMIT 1 RETURN d.n", 4 + (N % 256)],
    ["an ordered index", "FOR d IN v SORT d.t RETURN d.n", N],
    ["an ordered index, descending", "FOR d IN v FILTER d.t < 9 SORT d.t DESC RETURN d.n", 511],
    ["the second field of an index", "FOR d IN v FILTER d.t == 8 && d.n > 300 RETURN d.n", 210],
    ["the keys in order", "FOR d IN v SORT d._key DESC RETURN d.n", N],
    ["a hash index", "FOR d IN v FILTER d.lon == 1 RETURN d.n", N],
    ["a geo index", "FOR d IN v SORT DISTANCE(d.lat, d.lon, 0.5, 1) RETURN d.n", N],
    ["a union of lookups", "FOR d IN v FILTER d.t == 8 || d._key IN ['300', '1'] RETURN d.n", 257],
    ["a list of missing keys", `FOR d IN v FILTER d._key IN (1..${N})[*] RETURN d.n`, N],
    ["the build of a hash join", "FOR i IN 1..3 FOR d IN v FILTER d.lat * 1000 == i RETURN d.n", 3 * N],
    ["a sort and its replay", `FOR i IN 1..${N} SORT i % 7, -i RETURN i`, 2 * N],
    ["groups", `FOR i IN 1..${N} COLLECT k = i SORT null RETURN k`, 2 * N],
    [
      "one frame of a window",
      `FOR i IN 1..${N} WINDOW { following: "unbounded" } AGGREGATE s = SUM(i) LIMIT 1 RETURN s`,
      2 * N,
    ],
    ["a subquery in a call", `RETURN SUM(${LONG})`, N],
    ["a subquery that is looped over", `FOR j IN ${LONG} FILTER j < 0 RETURN j`, N],
    ["a subquery in a branch", `RETURN NOOPT(1) ? NOOPT(0) || LENGTH(${LONG}) : FAIL()`, N],
    [
      "a subquery in an expansion",
      `RETURN [1, 2][* RETURN LENGTH(FOR i IN CURRENT..${N} RETURN i)]`,
      2 * N - 1,
    ],
    ["a constant subquery", `FOR j IN 1..2 FILTER j IN ${LONG} RETURN j`, N],
    ["a subquery as a sort key", `FOR j IN 1..2 SORT LENGTH(FOR i IN j..${N} RETURN i) RETURN j`, 2 * N - 1],
    ["a depth-first walk", `FOR x IN ${N}..${N} OUTBOUND "v/0" e RETURN x`, N],
    ["a breadth-first walk", `FOR x IN ${N}..${N} OUTBOUND "v/0" e OPTIONS { order: "bfs" } RETURN x`, N],
    ["a weighted walk", `FOR x IN ${N}..${N} OUTBOUND "v/0" e OPTIONS { order: "weighted" } RETURN x`, N],
    ["a shortest path", "FOR x IN OUTBOUND SHORTEST_PATH 'v/0' TO 'v/999' e LIMIT 1 RETURN x.n", N],
    [
      "a lightest path",
      "FOR x IN ANY SHORTEST_PATH 'v/0' TO 'v/999' e OPTIONS { weightAttribute: 'w' } LIMIT 1 RETURN x.n",
      N,
    ],
    ["K_SHORTEST_PATHS", "FOR p IN OUTBOUND K_SHORTEST_PATHS 'v/0' TO 'v/999' e RETURN p.weight", N],
    ["ALL_SHORTEST_PATHS", "FOR p IN OUTBOUND ALL_SHORTEST_PATHS 'v/0' TO 'v/999' e RETURN 1", N],
    ["K_PATHS", "FOR p IN 1..999 OUTBOUND K_PATHS 'v/0' TO 'v/999' e RETURN 1", N],
    ["buffered writes", "FOR d IN v INSERT { n: d.n } IN out RETURN NEW.n", 2 * N],
    [
      "the search of an UPSERT",
      "UPSERT FILTER CURRENT.n * 2 < 0 INSERT { n: 1 } UPDATE {} IN out RETURN NEW.n",
      N,
    ],
    [
      "the document of an UPSERT",
      `UPSERT { _key: "a" } INSERT { n: SUM(${LONG}) } UPDATE { n: FAIL() } IN out RETURN NEW.n`,
      N,
    ],
  ])("%s yields, and gives the same rows", (_, query, least) => {
    const [yields, rows] = run(pausing, query);
    expect(yields).toBeGreaterThanOrEqual(least);
    expect(rows).toEqual(plain.rows(query));
  });

  test.each(["-i", "CONCAT(i)", "i % 2, -i"])("the sort by %s itself yields", (keys) => {
    const [yields] = run(pausing, `FOR i IN 1..20000 SORT ${keys} LIMIT 1e9 LIMIT 1 RETURN i`);
    expect(yields).toBeGreaterThan(20_005);
  });

  test.each(["a, b", "a DESC, b", "a, b DESC, c DESC", "c, a DESC"])(
    "many rows are sorted stably by %s",
    (keys) => {
      const rows = times(5000, (i) => ({ i, a: [null, 1.5, "x"][i % 3]!, b: i % 2, c: (i * 31) % 1700 }));
      const expected = keys.split(", ").reduceRight((sorted, key) => {
        const [name, sign] = [key.charAt(0) as "a", key.endsWith("DESC") ? -1 : 1];
        return sorted.toSorted((x, y) => sign * compareValues(x[name], y[name]));
      }, rows);
      const query = `FOR { i, a, b, c } IN @rows SORT ${keys} RETURN i`;
      expect(pausing.rows(query, { rows })).toEqual(expected.map(({ i }) => i));
    },
  );

  test("hoisted subqueries keep their order, and run only where they are reached", () => {
    const calls: Value[] = [];
    pausing.engine.functions.register("my::log", (value: Value) => (calls.push(value), value));
    const log = (value: number): string => `(RETURN MY::LOG(${value}))[0]`;
    const query = `RETURN [MY::LOG(1), ${log(2)}, ${log(0)} && ${log(9)}, ${log(3)} ? ${log(4)} : ${log(9)}, MY::LOG(5)]`;
    expect(pausing.rows(query)).toEqual([[1, 2, 0, 4, 5]]);
    expect(calls).toEqual([1, 2, 0, 3, 4, 5]);
  });

  test("a subquery that cannot be hoisted gives its rows, and leaves the loop around it pausing", () => {
    const [yields, rows] = run(
      pausing,
      "FOR j IN 1..50 FILTER [j][? FILTER LENGTH(FOR i IN 1..CURRENT RETURN i) == 7] RETURN j",
    );
    expect([yields, rows]).toEqual([50, [7]]);
  });

  test("runs of one plan can take turns", () => {
    const tasks = times(2, () =>
      start(pausing, "FOR d IN v FILTER d.t == 3 RETURN SUM(FOR i IN 0..d.n RETURN 1)"),
    );
    for (let i = 0; i < 40; i++) for (const task of tasks.slice(i < 5 ? 1 : 0)) task.next();
    for (const task of tasks) expect(finish(task).rows).toEqual(times(8, (i) => i + 8));
  });

  test("a query is cancelled at any yield, and a cancelled write leaves nothing", () => {
    const database = sample(true, 12);
    const query =
      "FOR d IN v FOR x IN OUTBOUND d e SORT x.n INSERT { n: SUM(FOR i IN 0..x.n RETURN i) } IN out";
    const cancelled = new Error("cancelled");
    const [yields] = run(sample(true, 12), query);
    for (let at = 1; at <= yields; at++) {
      const cancel = (transaction: Transaction): void => {
        const task = database.engine.execute(transaction, query, {}, {});
        for (let i = 0; i < at; i++) task.next();
        task.throw(cancelled);
      };
      expect(() => database.store.transact(cancel)).toThrow(cancelled);
    }
    expect(database.rows("RETURN LENGTH(out)")).toEqual([0]);
  });
});

describe("an index build", () => {
  test.each([
    "FOR d IN v FILTER d.t == -1 RETURN 1",
    "FOR d IN v SORT d._key LIMIT 1 RETURN 1",
    "FOR d IN e FILTER d._to == 'v/0' RETURN 1",
    "FOR x IN INBOUND 'v/0' e RETURN 1",
    "RETURN FULLTEXT(v, 'text', 'none')",
    "RETURN NEAR(v, 0, 0, 1)",
  ])("yields in %s, and ends at maxRuntime", (query) => {
    const database = sample(false, 10_000);
    const time = fakeTime();
    const task = start(database, query, { maxRuntime: 1 });
    expect(task.next().done).toBe(false);
    time.now = 1001;
    expect(() => task.next()).toThrow(expect.objectContaining({ errorNum: 1500 }));
    expect(run(database, query)[0]).toBeGreaterThan(1);
    expect(run(database, query)[0]).toBe(0);
  });
});

describe("the clock", () => {
  test.each([0.0001, 0.01, 0.5, 10])(
    "asks for a pause every few milliseconds if a row takes %d ms",
    (cost) => {
      const time = fakeTime();
      const clock = new Clock({ maxRuntime: 0 }, 2);
      for (let pauses = 0; pauses < 5; pauses++) {
        const resumedAt = time.now;
        do time.now += cost;
        while (!clock.tick());
        expect(time.now - resumedAt).toBeGreaterThan(1.99);
        expect(time.now - resumedAt).toBeLessThanOrEqual(2.6 + cost);
        clock.resume();
      }
    },
  );

  test("is read after each call of a user function", () => {
    const time = fakeTime();
    const database = new TestDatabase(false);
    database.engine.functions.register("my::slow", () => (time.now += 5));
    expect(run(database, "FOR i IN 1..5000 FILTER i > 4990 RETURN MY::SLOW()")[0]).toBe(10);
  });
});

test.each(["RETURN SLEEP(10)", "INSERT { x: SLEEP(10) } INTO out"])(
  "%s yields the time that is left",
  (query) => {
    const time = fakeTime();
    const database = new TestDatabase(false).create("out");
    const task = start(database, query);
    expect(task.next().value).toBe(10_000);
    time.now = 4000;
    expect(task.next().value).toBe(6000);
    time.now = 10_000;
    expect(task.next().done).toBe(true);
    expect(start(new TestDatabase().create("out"), query, { maxRuntime: 2 }).next().value).toBe(2000);
  },
);

describe("planning", () => {
  const database = sample(false, 10);

  test.each(["&&", "||"])("is not exponential on a chain of %s", (operator) => {
    const chain = times(60, (i) => `LET a${i + 1} = a${i} ${operator} a${i}`).join(" ");
    const query = `FOR d IN v LET a0 = d.t == 1 ${chain} FILTER a60 RETURN d.n`;
    expect(database.rows(query)).toEqual([1, 2]);
    expect(database.explain(query).plan.rules.includes("use-indexes")).toBe(operator === "&&");
  });

  test("ends at maxRuntime", () => {
    let now = 0;
    vi.spyOn(performance, "now").mockImplementation(() => now++);
    const query = `FOR d IN v ${times(200, (i) => `FILTER d.t > ${i}`).join(" ")} RETURN d`;
    expect(() => database.explain(query, {}, { maxRuntime: 0.1 })).toThrow(
      expect.objectContaining({ errorNum: 1500 }),
    );
  });
});

describe("a stream", () => {
  const database = sample(process.env.AQL_PAUSES === "always");
  const open = (query: string, options: QueryOptions = {}) =>
    database.engine.stream(new Transaction(database.store, {}), query, {}, options);

  test.each([
    "FOR i IN 1..1e9 RETURN MY::COUNT()",
    "FOR d IN v RETURN MY::COUNT()",
    "FOR d IN v SORT d.t RETURN MY::COUNT()",
    "FOR d IN v SORT -d.n RETURN MY::COUNT()",
    "FOR d IN v FILTER d.n < 3 FOR x IN 1..999 OUTBOUND d e RETURN MY::COUNT()",
  ])("computes one row more than is taken of %s", (query) => {
    let count = 0;
    database.engine.functions.register("my::count", () => ++count);
    const stream = open(query);
    expect(count).toBe(0);
    for (let taken = 0; taken < 100; taken += 25) {
      expect(finish(stream.take(25))).toEqual(times(25, (i) => taken + i + 1));
      expect([count, stream.isDone]).toEqual([taken + 26, false]);
    }
  });

  test.each([1, 7, 50, N, N + 1])("is done exactly after its last row, taking %d at a time", (size) => {
    const query = "FOR d IN v SORT d.t DESC RETURN d.n";
    const stream = open(query, { fullCount: true });
    const rows: Value[] = [];
    while (rows.length < N) {
      expect(stream.isDone).toBe(false);
      rows.push(...finish(stream.take(size)));
    }
    expect([stream.isDone, stream.extra.stats.fullCount]).toEqual([true, N]);
    expect(rows).toEqual(database.rows(query));
    expect(finish(stream.take(size))).toEqual([]);
  });

  test("counts neither delivered rows nor the time between takes", () => {
    const time = fakeTime();
    const stream = open("FOR i IN 1..1e9 RETURN i", { memoryLimit: 20_000, maxRuntime: 1 });
    for (let i = 0; i < 50; i++, time.now += 5000) expect(finish(stream.take(100))).toHaveLength(100);
    expect(() => finish(stream.take(1000))).toThrow(expect.objectContaining({ errorNum: 32 }));
  });

  test("stays failed, and refuses to write", () => {
    const stream = open("FOR i IN 1..9 RETURN i < 5 || FAIL()");
    expect(finish(stream.take(2))).toEqual([true, true]);
    for (let i = 0; i < 2; i++) expect(() => finish(stream.take(5))).toThrow("FAIL");
    expect(() => open("INSERT {} IN out")).toThrow(expect.objectContaining({ errorNum: 11 }));
  });
});
