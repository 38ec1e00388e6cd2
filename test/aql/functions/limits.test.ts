import { expect, test } from "vitest";
import { ArangoError, ErrorNum } from "../../../src/values/errors.ts";
import type { Value } from "../../../src/values/value.ts";
import { callWith } from "./evaluate.ts";
import { errorNumbered } from "./examples.ts";

/** A clock whose time is up after so many ticks. */
function stoppingAfter(ticks: number): () => void {
  let left = ticks;
  return () => {
    if (left-- === 0) throw new ArangoError(ErrorNum.queryKilled, "time is up");
  };
}

/** Forty arrays and objects in memory, and terabytes as JSON. */
let shared: Value = 1;
for (let level = 0; level < 20; level++) shared = [{ a: shared, b: shared }, shared, shared];

test.each<[string, ...Value[]]>([
  ["TO_STRING", shared],
  ["JSON_STRINGIFY", shared],
  ["CONCAT", "", shared],
  ["LOWER", shared],
  ["CHAR_LENGTH", shared],
  ["CONTAINS", "", shared],
  ["SPLIT", "", [shared]],
  ["REGEX_TEST", shared, ""],
  ["SOUNDEX", shared],
  ["TO_HEX", shared],
  ["MD5", shared],
  ["HAS", {}, shared],
  ["ZIP", [shared], [1]],
])("%s meets both limits before it writes an enormous JSON text", (name, ...args) => {
  expect(() => callWith({ memoryLimit: 100_000 }, name, ...args)).toThrow(errorNumbered(32));
  expect(() => callWith({ tick: stoppingAfter(20) }, name, ...args)).toThrow(errorNumbered(1500));
});

test.each(["CRC32", "FNV64", "MD5", "SHA1", "SHA256", "SHA512"])(
  "%s of a long text can be stopped",
  (name) => {
    expect(() => callWith({ tick: stoppingAfter(20) }, name, "x".repeat(100_000))).toThrow(
      errorNumbered(1500),
    );
  },
);

test("LIKE can be stopped while it tries one place after another", () => {
  const args = ["a".repeat(1000), "%a_a_b%"];
  expect(() => callWith({ tick: stoppingAfter(20) }, "LIKE", ...args)).toThrow(errorNumbered(1500));
});

test("TOKENS can be stopped among many strings", () => {
  const input = Array.from({ length: 100 }, () => "");
  expect(() => callWith({ tick: stoppingAfter(20) }, "TOKENS", input)).toThrow(errorNumbered(1500));
});
