import fc from "fast-check";
import { expect, test } from "vitest";
import type { Value, ValueObject } from "../../../src/values/value.ts";
import { define, histories, IndexedCollection, randomIntegers, replay } from "../collection.ts";

const DEFINITION = define({ type: "fulltext", fields: ["text"] });

interface Term {
  readonly operator: "" | "+" | "|" | "-";
  readonly qualifier: "" | "prefix:" | "complete:";
  readonly word: string;
}

const words = fc.constantFrom("a", "ab", "Abc", "abd", "ba", "BAD", "äb", "Äbc");
const texts = fc.array(words, { maxLength: 4 }).map((list) => list.join(" "));
const members = fc.oneof(texts, fc.constantFrom<Value>(null, 12, true, ["ab"], { deep: "ab" }));
const bodies = fc.record(
  {
    text: fc.oneof(
      texts,
      members,
      fc.array(members, { maxLength: 3 }),
      fc.record({ en: members, de: members }),
    ),
  },
  { requiredKeys: [] },
) as fc.Arbitrary<ValueObject>;

function queries(word: fc.Arbitrary<string>): fc.Arbitrary<Term[]> {
  const operator = fc.constantFrom("", "+", "|", "-");
  const qualifier = fc.constantFrom("", "prefix:", "complete:");
  return fc.array(fc.record({ operator, qualifier, word }), { minLength: 1, maxLength: 5 });
}

function matchesByBruteForce(text: Value, terms: readonly Term[]): boolean {
  const indexed = (typeof text === "object" ? Object.values(text ?? {}) : [text])
    .flatMap((member) => (typeof member === "string" ? member.toLowerCase().split(" ") : []))
    .filter((word) => word.length >= 2);
  return terms.reduce((soFar, { operator, qualifier, word }, i) => {
    const sought = word.toLowerCase();
    const found = indexed.some((each) =>
      qualifier === "prefix:" ? each.startsWith(sought) : each === sought,
    );
    if (operator === "-") return soFar && !found;
    return operator === "|" || i === 0 ? soFar || found : soFar && found;
  }, false);
}

function expectBruteForce(collection: IndexedCollection, terms: readonly Term[], limit = Infinity): void {
  const query = terms.map(({ operator, qualifier, word }) => operator + qualifier + word).join(",");
  const expected = collection.slotsWhere(({ text = null }) => matchesByBruteForce(text, terms));
  expect(collection.find({ kind: "text", query }, limit)).toEqual(expected.slice(0, limit));
}

function search(query: string, contents: readonly Value[], minLength = 2): number[] {
  const definition = define({ type: "fulltext", fields: ["text"], minLength });
  const documents = contents.map((text) => ({ text }));
  return new IndexedCollection(definition, documents).find({ kind: "text", query });
}

test("agrees with brute force", () => {
  const property = fc.property(histories(bodies, queries(words)), (steps) =>
    replay(DEFINITION, steps, expectBruteForce),
  );
  fc.assert(property, { seed: 4, numRuns: 150 });
});

test("stays right with long lists and a vocabulary that keeps changing", () => {
  const random = randomIntegers(4);
  const collection = new IndexedCollection(DEFINITION);
  const sought = queries(fc.constantFrom("c0", "c1", "m3", "m1", "r", "r1", "r22", "r333"));
  for (let round = 0; round < 4; round++) {
    for (let i = 0; i < 2500; i++) {
      const text = `c${random(2)} m${random(30)} r${random(9000)}`;
      collection.write(random(4000), random(8) ? { text } : undefined);
    }
    expectBruteForce(collection, [{ operator: "", qualifier: "prefix:", word: "r" }]);
    for (const terms of fc.sample(sought, { seed: round, numRuns: 15 })) expectBruteForce(collection, terms);
  }
});

test("white space separates terms as commas do", () => {
  expect(search(" red, - wine  PREFIX:app ", ["red apple", "red wine apple", "red"])).toEqual([0]);
});

test("minLength counts characters, not UTF-16 units", () => {
  expect(search("𐐨𐐩", ["𐐨𐐩"], 3)).toEqual([]);
  expect(search("𐐨𐐩", ["𐐨𐐩"], 2)).toEqual([0]);
  expect(search("猫", ["猫が好き"], 1)).toEqual([0]);
});

test("a prefix that ends in a sigma matches inside a word", () => {
  expect(search("prefix:ΚΟΣ", ["κοσμος"])).toEqual([0]);
});

test("names that objects inherit are ordinary words", () => {
  expect(search("constructor,|__proto__", ["a constructor", "other", "__proto__"])).toEqual([0, 2]);
});

test.each(["", " , ", "prefix:", "red,-", "red,".repeat(1001)])("malformed query %# is refused", (query) => {
  expect(() => search(query, ["red"])).toThrow(expect.objectContaining({ errorNum: 10 }));
});
