import "fake-indexeddb/auto";
import { expect, test } from "vitest";
import type { Database } from "../../src/node.ts";
import { openForTest, rows } from "../support/databases.ts";

const collections = { notes: {} };

test("an upgrade starts over if another handle replaces the pages that it has yet to read", async () => {
  const old = await openForTest("overtaken", { version: 1, collections });
  let runs = 0;
  const upgrade = async (db: Database) => {
    await db.createCollection("added");
    if (++runs === 1) await old.collection("notes").save({ _key: "late", text: "x".repeat(600_000) });
    await db.query("FOR n IN notes UPDATE n WITH { isUpgraded: true } IN notes");
  };
  const db = await openForTest("overtaken", { version: 2, upgrade });
  expect(runs).toBe(2);
  expect(await rows(db, "FOR n IN notes RETURN [n._key, n.isUpgraded]")).toEqual([["late", true]]);
});
