import fc from "fast-check";
import { expect, test } from "vitest";
import { HashedSlots } from "../../src/indexes/hashed-slots.ts";

test("finds what a Map finds, while it grows and shrinks", () => {
  const rounds = fc.array(fc.uniqueArray(fc.nat(300), { maxLength: 300, size: "max" }), { maxLength: 8 });
  const property = fc.property(rounds, (rounds) => {
    const [slots, texts] = [new HashedSlots(0), new Map<number, string>()];
    const toggle = (slot: number): void => {
      if (texts.delete(slot)) slots.remove(`k${slot}`, slot);
      else slots.add(texts.set(slot, `k${slot}`).get(slot)!, slot);
    };
    const check = (): void => {
      const all = Array.from({ length: 301 }, (_, slot) => slot);
      const found = all.map((slot) => slots.find(`k${slot}`, (other) => texts.get(other)));
      expect(found).toEqual(all.map((slot) => (texts.has(slot) ? slot : undefined)));
    };
    for (const round of rounds) {
      round.forEach(toggle);
      check();
    }
    [...texts.keys()].slice(3).forEach(toggle);
    check();
  });
  fc.assert(property, { seed: 6, numRuns: 60 });
});

test("keeps a text that two slots hold for a while, as during a replay", () => {
  const slots = new HashedSlots(0);
  slots.add("key", 1);
  slots.add("key", 2);
  slots.remove("key", 2);
  slots.remove("key", 3);
  expect(slots.find("key", () => "key")).toBe(1);
});
