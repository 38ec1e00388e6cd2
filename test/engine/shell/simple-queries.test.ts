import { describe, expect, it } from "vitest";
import type { ShellCollection } from "../../../src/engine/index.ts";
import { errorNumOf, keysOf, shell } from "./support.ts";

function filled(count: number, attributes: (i: number) => object = () => ({})): ShellCollection {
  const { items } = shell();
  items.save(Array.from({ length: count }, (_, n) => ({ _key: `${n}`, n, ...attributes(n) })));
  return items;
}

describe("paging", () => {
  it("skips before it limits, and leaves the first query as it was", () => {
    const all = filled(6).all();
    const pages = [all.skip(1).limit(2), all.limit(2).skip(1), all.skip(2).skip(3), all.limit(0), all];
    expect(pages.map(keysOf)).toEqual(["1 2", "1 2", "5", "", "0 1 2 3 4 5"]);
    expect([all.skip(5).limit(2).count(), all.skip(5).limit(2).count(true), all.count()]).toEqual([6, 1, 6]);
    const refused = [() => all.limit(-1), () => all.skip(NaN), () => all.setBatchSize(0)];
    expect(refused.map(errorNumOf)).toEqual([10, 10, 10]);
  });

  it("runs when first read or executed", () => {
    const items = filled(1);
    const [lazy, executed] = [items.all(), items.all().execute(2)];
    items.save({ _key: "later" });
    expect([keysOf(lazy), keysOf(executed), executed.getBatchSize()]).toEqual(["0 later", "0", 2]);
  });
});

describe("examples", () => {
  it("match nested objects whole, paths in part, and null where nothing is", () => {
    const { items } = shell();
    items.save([{ _key: "exact", a: { c: 1 } }, { _key: "more", a: { c: 1, d: 2 } }, { _key: "none" }]);
    const queries = [
      items.byExample({ a: { c: 1 } }),
      items.byExample({ "a.c": 1 }),
      items.byExample("a.c", 1, "a.d", null),
      items.byExample({ a: null }),
    ];
    expect(queries.map(keysOf)).toEqual(["exact", "exact more", "exact", "none"]);
    expect(items.firstExample("a.d", 3)).toBeNull();
    expect(errorNumOf(() => items.byExample("a", 1, "b"))).toBe(10);
  });

  it("treat any attribute name as a name", () => {
    const items = filled(2);
    for (const name of ["n` == 0 || `x", '"]) //', "@value0", "", "__proto__", "tags[*]"]) {
      const { _key } = items.save({ [name]: 1 });
      expect(keysOf(items.byExample({ [name]: 1 }))).toBe(_key);
    }
  });

  it("choose what is updated, replaced and removed", () => {
    const items = filled(6, (n) => ({ odd: n % 2, o: { a: 1 } }));
    expect(items.updateByExample({ odd: 1 }, { n: null, _key: "x" }, false, false, 2)).toBe(2);
    expect(items.toArray().map((document) => "n" in document)).toEqual([
      true,
      false,
      true,
      false,
      true,
      true,
    ]);
    expect(items.updateByExample({ n: 0 }, { o: { b: 2 } }, { mergeObjects: false })).toBe(1);
    expect(items.document("0").o).toEqual({ b: 2 });
    expect(items.replaceByExample({ odd: 0 }, { even: true }, false, 2)).toBe(2);
    expect(items.removeByExample({}, { limit: 0 })).toBe(0);
    expect(items.removeByExample({ odd: null })).toBe(2);
    expect(keysOf(items.all())).toBe("1 3 4 5");
  });

  it("change nothing if one write fails, or the example is no object", () => {
    const items = filled(3);
    items.ensureUniqueSkiplist("n");
    expect(errorNumOf(() => items.updateByExample({}, { n: 9 }))).toBe(1210);
    for (const example of [undefined, null, [], "0"]) {
      expect(errorNumOf(() => items.removeByExample(example as never))).toBe(1227);
    }
    expect(items.toArray().map(({ n }) => n)).toEqual([0, 1, 2]);
  });
});

it("ranges are sorted, with or without an index", () => {
  const items = filled(6, (n) => ({ down: { by: -n } }));
  const ranges = (): string[] =>
    [items.range("down.by", -4, -2), items.closedRange("down.by", -4, -2)].map(keysOf);
  expect(ranges()).toEqual(["4 3", "4 3 2"]);
  items.ensureSkiplist("down.by");
  expect(ranges()).toEqual(["4 3", "4 3 2"]);
});

it("first and last go by the time of the last write", () => {
  const items = filled(200);
  items.update("0", { touched: true });
  expect([items.first(2), items.last(2)].map(keysOf)).toEqual(["1 2", "0 199"]);
  expect([items.first()?._key, items.last()?._key]).toEqual(["1", "0"]);
  items.truncate();
  expect([items.first(), items.last(1), items.any()]).toEqual([null, [], null]);
});

it("any reaches every document, and iterate keeps to its limit", () => {
  const items = filled(3);
  expect(new Set(Array.from({ length: 200 }, () => items.any()?._key))).toEqual(new Set(["0", "1", "2"]));
  const seen: unknown[] = [];
  items.iterate(({ n }, position) => seen.push([n, position]), { limit: 2 });
  items.iterate((document) => seen.push(document), { probability: 0 });
  expect(seen).toEqual([
    [0, 0],
    [1, 1],
  ]);
});

it("keys that are missing or repeated are ignored", () => {
  const items = filled(4);
  expect(keysOf(items.documents(["2", "x", "0", "2"]).documents)).toBe("2 0");
  expect(items.removeByKeys(["1", "x", "1"])).toEqual({ removed: 1, ignored: 2 });
  expect(errorNumOf(() => items.lookupByKeys("0" as never))).toBe(10);
});

describe("geo queries", () => {
  it("find the nearest, and those in a circle or a rectangle", () => {
    const items = filled(150, (n) => ({ at: [0, n] }));
    expect(errorNumOf(() => items.near(0, 0).toArray())).toBe(1570);
    items.ensureGeoIndex("at");
    expect([items.near(0, 0).count(), items.near(0, 0).limit(120).toArray().length]).toEqual([100, 120]);
    expect(keysOf(items.near(0, 0).skip(110).limit(2))).toBe("110 111");
    expect(keysOf(items.within(0, 5.1, 125_000))).toBe("5 6 4");
    expect(keysOf(items.withinRectangle(-1, 7, 1, 9))).toBe("7 8 9");
    expect(items.near(0, 0).limit(2).distance().toArray()[1]?.distance).toBeCloseTo(111_194.9, 0);
    expect(items.within(0, 0, 1).distance("metres").next()?.metres).toBe(0);
  });

  it("use the index that is chosen", () => {
    const items = filled(9, (n) => ({ home: [0, n], work: [0, 8 - n], lat: 0, lon: (n + 4) % 9 }));
    items.ensureGeoIndex("home");
    const work = items.ensureGeoIndex("work");
    items.ensureGeoIndex("lat", "lon");
    const choices = [
      items,
      items.geo("work"),
      items.geo(work),
      items.geo(work.name),
      items.geo("lat", "lon"),
      items,
    ];
    expect(choices.map((choice) => choice.near(0, 0).next()?._key)).toEqual(["0", "8", "8", "8", "5", "0"]);
    expect([() => items.geo("n"), () => items.geo("work", true)].map(errorNumOf)).toEqual([1570, 1570]);
  });
});

it("fulltext queries use the index on their attribute", () => {
  const items = filled(3, (n) => ({ text: ["ripe avocado", "avocado toast", "dry toast"][n] }));
  expect(errorNumOf(() => items.fulltext("text", "toast").toArray())).toBe(1571);
  items.ensureFulltextIndex("text", 5);
  const shortWords = items.ensureFulltextIndex("text", 2);
  expect(keysOf(items.fulltext("text", "prefix:avo,-toast"))).toBe("0");
  expect([items.fulltext("text", "dry"), items.fulltext("text", "dry", shortWords)].map(keysOf)).toEqual([
    "",
    "2",
  ]);
});
