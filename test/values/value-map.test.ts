import fc from "fast-check";
import { expect, test } from "vitest";
import { valuesEqual } from "../../src/values/compare.ts";
import { ValueMap, ValueSet } from "../../src/values/value-map.ts";
import type { Value } from "../../src/values/value.ts";
import { collidingValue } from "./arbitraries.ts";

test("a ValueMap behaves like a list that is searched with valuesEqual", () => {
  const steps = fc.array(fc.tuple(fc.constantFrom("set", "set", "delete"), collidingValue), {
    minLength: 30,
    maxLength: 60,
  });
  const property = fc.property(steps, (operations) => {
    const map = new ValueMap<number>();
    let list: [Value, number][] = [];
    operations.forEach(([operation, key], step) => {
      const known = list.find(([other]) => valuesEqual(other, key));
      expect([map.has(key), map.get(key), map.size]).toEqual([known !== undefined, known?.[1], list.length]);
      if (operation === "delete") {
        map.delete(key);
        list = list.filter((entry) => entry !== known);
      } else {
        map.set(key, step);
        if (known) known[1] = step;
        else list.push([key, step]);
      }
    });
    expect([...map.entries()]).toEqual(list);
  });
  fc.assert(property, { seed: 4, numRuns: 100 });
});

test("a ValueSet keeps the first of equal values, and says what it changed", () => {
  const set = new ValueSet([{ a: 1, b: [2] }, "[]", []]);
  expect([set.add({ b: [2, null], a: 1, c: null }), set.add([null]), set.add({})]).toEqual([
    false,
    false,
    true,
  ]);
  expect([set.delete([]), set.delete([])]).toEqual([true, false]);
  expect([...set]).toEqual([{ a: 1, b: [2] }, "[]", {}]);
});
