import { expect, test } from "vitest";
import { refusal, withNotes } from "./support.ts";

async function withPlaces() {
  const send = await withNotes();
  const words = ["red apple", "green apple", "red pepper"];
  await send(
    "POST /_api/document/notes",
    words.map((text, n) => ({ _key: `k${n}`, n, text, at: [n, 0], odd: n % 2 })),
  );
  for (const [type, field] of [
    ["geo", "at"],
    ["fulltext", "text"],
    ["skiplist", "n"],
  ]) {
    await send("POST /_api/index?collection=notes", { type, fields: [field] });
  }
  return (name: string, body = {}) => send(`PUT /_api/simple/${name}`, { collection: "notes", ...body });
}

test.each([
  ["all", { skip: 1, limit: 1 }, [1]],
  ["by-example", { example: { odd: 0 } }, [0, 2]],
  ["range", { attribute: "n", left: 1, right: 2, closed: true }, [1, 2]],
  ["near", { latitude: 3, longitude: 0, limit: 2 }, [2, 1]],
  ["within", { latitude: 0, longitude: 0, radius: 120_000 }, [0, 1]],
  ["within-rectangle", { latitude1: 1.5, longitude1: -1, latitude2: 3, longitude2: 1 }, [2]],
  ["fulltext", { attribute: "text", query: "red,apple" }, [0]],
])("%s answers with a cursor", async (name, body, numbers) => {
  const simple = await withPlaces();
  const result = numbers.map((n) => ({ n }));
  expect(await simple(name, body)).toMatchObject({
    status: 201,
    body: { result, count: result.length, hasMore: false },
  });
});

test("keys, single documents and lookups", async () => {
  const simple = await withPlaces();
  expect((await simple("all-keys", { type: "key", batchSize: 2 })).body).toMatchObject({
    result: ["k0", "k1"],
    hasMore: true,
  });
  expect((await simple("all-keys")).body.result[0]).toBe("/_db/_system/_api/document/notes/k0");
  expect((await simple("any")).body.document._id).toMatch(/^notes\/k\d$/);
  expect((await simple("first-example", { example: { odd: 1 } })).body.document.n).toBe(1);
  expect(await simple("first-example", { example: { odd: 2 } })).toMatchObject(refusal(404, 404));
  expect((await simple("lookup-by-keys", { keys: ["k2", "gone"] })).body.documents).toMatchObject([{ n: 2 }]);
  expect(await simple("all", { collection: null })).toMatchObject(refusal(400, 10));
  expect(await simple("all", { collection: "gone" })).toMatchObject(refusal(404, 1203));
});

test("changes report how many documents they met", async () => {
  const simple = await withPlaces();
  const even = { example: { odd: 0 }, newValue: { odd: 0, n: null } };
  expect((await simple("update-by-example", { ...even, options: { keepNull: false } })).body.updated).toBe(2);
  expect((await simple("first-example", even)).body.document).not.toHaveProperty("n");
  expect((await simple("replace-by-example", { ...even, limit: 1 })).body.replaced).toBe(1);
  expect((await simple("remove-by-example", even)).body.deleted).toBe(2);
  expect((await simple("remove-by-keys", { keys: ["k0", "k1"] })).body).toMatchObject({
    removed: 1,
    ignored: 1,
  });
});
