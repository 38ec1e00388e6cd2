import { afterEach, describe, expect, expectTypeOf, it, vi } from "vitest";
import { aql } from "../../../src/client/aql.ts";
import { createDatabase } from "../../../src/engine/index.ts";
import { errorNumOf, keysOf, shell } from "./support.ts";

afterEach(() => vi.useRealTimers());

describe("collections", () => {
  it("are found by name, id, handle and property", () => {
    const db = shell();
    for (const selector of ["items", db.items._id, Number(db.items._id), db.items]) {
      expect(db._collection(selector)).toBe(db.items);
    }
    expect(db._collection("missing")).toBeNull();
    expect(db._collection(shell().items)).toBeNull();
    expect(Object.keys(db)).toEqual(["items", "others", "links"]);
    expect(db._collections().map((collection) => collection.type())).toEqual([2, 2, 3]);
    expect(db._create("edges", {}, "edge").type()).toBe(3);
    expect(errorNumOf(() => db._create("items"))).toBe(1207);
    expect(errorNumOf(() => db._create("1st"))).toBe(1208);
  });

  it("may be named like anything, and never hide a method", () => {
    const db = createDatabase();
    for (const name of ["constructor", "_query", "__proto__"])
      db._create(name, { isSystem: true }).save({ name });
    expect(Object.keys(db)).toEqual(["constructor"]);
    expect(db._query("FOR d IN __proto__ RETURN d.name").toArray()).toEqual(["__proto__"]);
    expect(errorNumOf(() => db._drop("_query"))).toBe(11);
    db._drop("_query", { isSystem: true });
    expect(db._collection("_query")).toBeNull();
  });

  it("keep their handle through a renaming, and lose it with a drop", () => {
    const db = createDatabase();
    const handle = db._create("before");
    handle.rename("after");
    expect([db.before, db.after]).toEqual([undefined, handle]);
    expect(handle.save({ _key: "a" })._id).toBe("after/a");
    db._drop(handle);
    db._create("after").save({});
    db._drop(handle);
    db._truncate("missing");
    expect(String(handle)).toBe(`[ArangoCollection ${handle._id}, "after" (type document, status deleted)]`);
    expect(errorNumOf(() => handle.truncate())).toBe(1203);
    expect(db.after?.count()).toBe(1);
  });

  it("have properties, key generators and checksums", () => {
    const db = createDatabase({ name: "shop" });
    const orders = db._create("orders", {
      journalSize: 1,
      keyOptions: { type: "autoincrement", offset: 7, increment: 3 },
    });
    expect(keysOf([orders.save({}), orders.save({})])).toBe("7 10");
    expect(orders.properties({ waitForSync: true })).toMatchObject({ waitForSync: true, isSystem: false });
    const [keys, data] = [orders.checksum().checksum, orders.checksum(false, true).checksum];
    orders.update("7", { paid: true });
    expect(orders.checksum().checksum).toBe(keys);
    expect(orders.checksum(false, true).checksum).not.toBe(data);
    db._truncate("orders");
    expect(orders.count()).toBe(0);
    expect(db._properties()).toMatchObject({ name: "shop", isSystem: false });
  });

  it("are typed by the database's type argument", () => {
    const db = createDatabase<{ users: { name: string } }>();
    db._create("users").save({ name: "Ada" });
    const found = db.users.firstExample({ name: "Ada" });
    expectTypeOf(found?.name).toEqualTypeOf<string | undefined>();
    expect(found?.name).toBe("Ada");
  });
});

describe("indexes", () => {
  it("are made by the older methods", () => {
    const { items } = shell();
    expect([
      items.ensureHashIndex("a", "b"),
      items.ensureUniqueConstraint("c", { sparse: true }),
      items.ensureSkiplist("d"),
      items.ensureUniqueSkiplist("e"),
      items.ensureFulltextIndex("f", 4),
      items.ensureGeoIndex("g", true),
      items.ensureGeoConstraint("h", "i"),
      items.ensureHashIndex("a", "b"),
    ]).toMatchObject([
      { type: "hash", fields: ["a", "b"], unique: false, isNewlyCreated: true },
      { type: "hash", fields: ["c"], unique: true, sparse: true },
      { type: "skiplist", unique: false },
      { type: "skiplist", unique: true },
      { type: "fulltext", minLength: 4 },
      { type: "geo", fields: ["g"], geoJson: true },
      { type: "geo", fields: ["h", "i"] },
      { isNewlyCreated: false },
    ]);
  });

  it("are read and dropped through the database", () => {
    const db = shell();
    const index = db.items.ensureIndex({ type: "persistent", fields: ["a"], name: "byA" });
    expect(db._index("items/byA")?.id).toBe(index.id);
    expect(db._dropIndex(index)).toBe(true);
    expect(db._index(index.id)).toBeNull();
    expect(errorNumOf(() => db.items.dropIndex(index))).toBe(1212);
    expect(errorNumOf(() => db._index("byA"))).toBe(1214);
    expect(db.items.getIndexes().map(({ name }) => name)).toEqual(["primary"]);
  });

  it("expire documents", () => {
    vi.useFakeTimers();
    const { items } = shell();
    items.ensureIndex({ type: "ttl", fields: ["at"], expireAfter: 5 });
    items.save([{ _key: "brief", at: Date.now() / 1000 }, { _key: "lasting" }]);
    vi.advanceTimersByTime(7000);
    expect(keysOf(items.all())).toBe("lasting");
  });
});

describe("queries", () => {
  it("take options in each of their places", () => {
    const db = shell();
    const query = "FOR i IN 1..@n LIMIT 1 RETURN i";
    const [bindVars, full] = [{ n: 3 }, { fullCount: true }];
    const cursors = [
      db._query(query, bindVars, full),
      db._query(query, bindVars, { count: true }, full),
      db._query({ query, bindVars }, full),
      db._query({ query, bindVars }, {}, full),
      db._query({ query, bindVars, options: full }),
    ];
    expect(cursors.map((cursor) => cursor.getExtra().stats.fullCount)).toEqual([3, 3, 3, 3, 3]);
    expect(errorNumOf(() => db._query(undefined as never))).toBe(1502);
  });

  it("take collections through the aql tag", () => {
    const db = shell();
    db.items.save({ n: 1 });
    const query = aql`FOR d IN ${db.items} RETURN d.n + ${2}`;
    expect(query.bindVars).toEqual({ "@value0": "items", value1: 2 });
    expect(db._query(query).toArray()).toEqual([3]);
  });

  it("give a cursor that is read once", () => {
    const cursor = shell()._query("FOR i IN 1..3 RETURN i");
    expect([cursor.next(), cursor.hasNext(), cursor.toArray()]).toEqual([1, true, [2, 3]]);
    expect([cursor.hasNext(), cursor.next(), cursor.toArray(), cursor.count()]).toEqual([
      false,
      undefined,
      [],
      3,
    ]);
    cursor.dispose();
    expect(errorNumOf(() => cursor.next())).toBe(1600);
  });

  it("are prepared, explained, profiled and parsed", () => {
    const db = shell();
    db.items.ensureHashIndex("n");
    db.items.save([{ n: 1 }, { n: 2 }]);
    const statement = db._createStatement("FOR d IN @@c FILTER d.n == @n RETURN d.n");
    statement.bind({ "@c": "items" });
    expect(errorNumOf(() => statement.execute())).toBe(1551);
    statement.bind("n", 2);
    expect(statement.execute().toArray()).toEqual([2]);
    expect(statement.explain().plan.rules).toContain("use-indexes");
    expect(statement.explain({ allPlans: true, optimizer: { rules: ["-all"] } }).plans).toMatchObject([
      { rules: [] },
    ]);
    expect(db._parse(statement.getQuery()).bindVars).toEqual(["@c", "n"]);
    expect(db._explain(statement.getQuery(), statement.getBindVariables())).toContain("hash index");
    expect(db._profileQuery("FOR d IN items FILTER d.n + 0 == 2 RETURN d")).toMatch(
      / 2 +1 +1 +[\d.]+ +FILTER/,
    );
  });

  it("call user functions, which cannot call back", () => {
    const db = createDatabase({ functions: { "APP::TWICE": (n: number) => 2 * n } });
    const items = db._create("items");
    items.save({});
    db._registerFunction("APP::MEDDLE", () => items.save({}));
    expect(db._query("RETURN APP::TWICE(4)").next()).toBe(8);
    expect(() => db._query("FOR d IN items RETURN APP::MEDDLE()")).toThrow("cannot call the database");
    expect(items.count()).toBe(1);
    db._unregisterFunction("APP::TWICE");
    expect(errorNumOf(() => db._query("RETURN APP::TWICE(4)"))).toBe(1582);
  });
});
