import { expect, test } from "vitest";
import type { FunctionContext } from "../../../src/aql/functions/definition.ts";
import { UserFunctions, type UserFunction } from "../../../src/aql/functions/user-functions.ts";
import type { Value } from "../../../src/values/value.ts";
import { errorNumbered } from "./examples.ts";

function run(implementation: UserFunction, ...args: Value[]): Value | undefined {
  const functions = new UserFunctions();
  functions.register("App::Sample", implementation);
  return functions.get("APP::sample")?.run({ tick() {} } as FunctionContext, ...args);
}

test("functions are registered, replaced, listed and removed, whatever the case of the name", () => {
  const functions = new UserFunctions();
  const versions = [functions.version];
  expect(functions.register("app::math::one", () => 1)).toBe(false);
  expect(functions.get("app::math::one")?.purity).toBe("volatile");
  versions.push(functions.version);
  expect(functions.register("App::Math::One", () => 1, true)).toBe(true);
  expect(functions.list()).toEqual([{ name: "App::Math::One", isDeterministic: true }]);
  versions.push(functions.version);
  functions.unregister("APP::MATH::ONE");
  expect(functions.get("app::math::one")).toBeUndefined();
  expect(new Set([...versions, functions.version]).size).toBe(4);
  expect(() => functions.unregister("app::math::one")).toThrow(errorNumbered(1582));
});

test.each(["ONE", "::ONE", "APP::", "APP:ONE", "APP::O NE", "_aql::ONE", "", 5])(
  "the name %j is refused",
  (name) => {
    expect(() => new UserFunctions().register(name as string, () => 1)).toThrow(errorNumbered(1580));
  },
);

test("source text is refused", () => {
  const source = "function () { return 1; }" as unknown as UserFunction;
  expect(() => new UserFunctions().register("APP::ONE", source)).toThrow(errorNumbered(1581));
});

test("a function gets copies, and its result becomes JSON", () => {
  const argument = { tags: ["a"] };
  expect(run((note: { tags: string[] }) => note.tags.push("b"), argument)).toBe(2);
  expect(argument).toEqual({ tags: ["a"] });
  expect(run(() => ({ at: new Date(0), nothing: undefined, ratio: NaN }))).toEqual({
    at: "1970-01-01T00:00:00.000Z",
    ratio: null,
  });
  expect(run(() => undefined)).toBeNull();
});

test("a function finds its name in `this`", () => {
  expect(
    run(function (this: { name: string }) {
      return this.name;
    }),
  ).toBe("App::Sample");
});

test.each<[string, UserFunction]>([
  ["Unexpected", () => JSON.parse("}") as unknown],
  ["promise", () => Promise.reject(new Error("late"))],
  ["its result.seen is a Set", () => ({ seen: new Set() })],
])("a failure is error 1583, which says %j", (text, implementation) => {
  expect(() => run(implementation)).toThrow(errorNumbered(1583));
  expect(() => run(implementation)).toThrow(text);
});
