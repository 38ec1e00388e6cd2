import { Database as Driver } from "arangojs";
import { expect, onTestFinished, test } from "vitest";
import type { Database } from "../../src/node.ts";
import { openInMemory } from "../support/databases.ts";
import { runProgram } from "./parity-program.ts";
import { serve } from "./support.ts";

/** Evens out revisions and ids, which come from the clock, and drops the envelope that only HTTP adds. */
function comparable(outcomes: Record<string, unknown>): Record<string, unknown> {
  const revisions: string[] = [];
  const text = JSON.stringify(outcomes, (name, value) => {
    if (name === "_rev" || name === "_oldRev" || name === "revision") {
      if (!revisions.includes(value)) revisions.push(value);
      return `revision ${revisions.indexOf(value)}`;
    }
    if (name === "message") return value.replaceAll(/"_[\w-]{10}"|\d{16}/g, "an id");
    if (value?.error === false && "code" in value) return { ...value, error: undefined, code: undefined };
    return value === undefined && name in outcomes ? "undefined" : value;
  });
  return JSON.parse(text);
}

test("one program gets the same from open() and from arangojs", async () => {
  const driver = new Driver({ url: await serve(["--database", "test"]), databaseName: "test" });
  onTestFinished(() => driver.close());
  const local = comparable(await runProgram(await openInMemory({})));
  expect(comparable(await runProgram(driver as unknown as Database))).toEqual(local);
  expect(local).toMatchObject({
    duplicate: { thrown: { isArangoError: true, errorNum: 1210, code: 409 } },
    "update stale": { thrown: { errorNum: 1200, code: 412 } },
    "read odd key": { _id: "people/50%:x" },
    rest: ["Cy", "Flo", "Gus", "Hal"],
    traversal: ["Kim"],
    outside: { age: 37 },
    afterwards: { age: 40 },
  });
});
