import { expect, test } from "vitest";
import { expiryTime } from "../../src/indexes/ttl.ts";
import type { Value } from "../../src/values/value.ts";
import { define, stored } from "./collection.ts";

function expiryOf(at: Value): number | undefined {
  return expiryTime(define({ type: "ttl", fields: ["seen.at"], expireAfter: 60 }), stored({ seen: { at } }));
}

test.each<[Value, number]>([
  [1.5, 1500],
  ["2024-02-29", Date.UTC(2024, 1, 29)],
  ["2024-02-29T10:20", Date.UTC(2024, 1, 29, 10, 20)],
  ["2024-02-29 10:20:30", Date.UTC(2024, 1, 29, 10, 20, 30)],
  ["2024-02-29T10:20:30.5Z", Date.UTC(2024, 1, 29, 10, 20, 30, 500)],
  ["2024-02-29T10:20:30.123456+01:30", Date.UTC(2024, 1, 29, 8, 50, 30, 123)],
  ["2024-02-29T23:00:00-02:00", Date.UTC(2024, 2, 1, 1)],
])("%j expires a minute after %i", (at, start) => {
  expect(expiryOf(at)).toBe(start + 60_000);
});

test.each<[Value]>([
  [null],
  [true],
  [[1]],
  [{}],
  ["1"],
  ["item 1"],
  ["2023-02-29"],
  ["2024-13-01"],
  ["2024-01-01T25:00"],
])("%j never expires", (at) => expect(expiryOf(at)).toBeUndefined());
