import fc from "fast-check";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { coreFunctions } from "../../../src/aql/functions/core.ts";
import { ENGINE_FEATURES, WHOLE_ENGINE } from "../../../src/engine/features/all.ts";
import { isArangoError } from "../../../src/values/errors.ts";
import { fromInput } from "../../../src/values/from-input.ts";
import type { Value } from "../../../src/values/value.ts";
import { anyValue } from "../../values/arbitraries.ts";
import { callWith } from "./evaluate.ts";

const functionRows = [coreFunctions, ...ENGINE_FEATURES.map(({ functions = [] }) => functions)].flat();
const names = [...WHOLE_ENGINE.aql.functions.keys()];

function textOfFiles(folder: string, ending: string): string {
  const root = join(import.meta.dirname, "../../..", folder);
  const files = readdirSync(root, { recursive: true, encoding: "utf8" });
  return files
    .filter((file) => file.endsWith(ending) && !file.includes("node_modules"))
    .map((file) => readFileSync(join(root, file), "utf8"))
    .join("\n");
}

test("no two functions share a name, and all names are in upper case", () => {
  expect(functionRows.flatMap(({ name, aliases = [] }) => [name, ...aliases])).toEqual(names);
  expect(names.filter((name) => !/^[A-Z][A-Z0-9_]*$/.test(name))).toEqual([]);
});

test("every function is called in a test", () => {
  const tests = textOfFiles("test/aql", ".test.ts");
  expect(names.filter((name) => !new RegExp(`"${name}"|\\b${name}\\(`).test(tests))).toEqual([]);
});

test("every function has a row in a table of the docs", () => {
  const docs = textOfFiles("docs", ".md");
  expect(names.filter((name) => !new RegExp(`^\\|[^|\\n]*\`${name}\\(`, "m").test(docs))).toEqual([]);
});

/** The result, or null if the function ended the query in the proper way. */
function attempt(name: string, args: Value[]): Value {
  try {
    return callWith({ memoryLimit: 1e5 }, name, ...args).result;
  } catch (error) {
    if (isArangoError(error)) return null;
    throw error;
  }
}

test("whatever its arguments, a pure function gives JSON or an ArangoError, and leaves them unchanged", () => {
  const pool = fc.sample(anyValue, { seed: 33, numRuns: 300 });
  for (const { name, arity, purity = "pure" } of functionRows) {
    if (purity !== "pure") continue;
    const lengths = { minLength: arity[0], maxLength: Math.min(arity[1], arity[0] + 3) };
    const samples = fc.sample(fc.array(fc.nat(pool.length - 1), lengths), {
      seed: 34,
      numRuns: 40,
      unbiased: true,
    });
    const calls = samples.map((picks) => picks.map((pick) => pool[pick] ?? null));
    const before = JSON.stringify(calls);
    const results = calls.map((args) => attempt(name, args));
    expect({ name, results }).toEqual({ name, results: fromInput(results, name) });
    expect([name, JSON.stringify(calls)]).toEqual([name, before]);
  }
}, 30_000);
