import fc from "fast-check";
import { expect, test } from "vitest";
import { foldCase, splitWords } from "../../../src/indexes/fulltext/words.ts";

const segmenter = new Intl.Segmenter("en", { granularity: "word" });
const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
const JOINING = Array.from("aZ09_.,:;'\"-@ ");

test.each([
  ["ASCII", fc.oneof(fc.constantFrom(...ASCII), fc.constantFrom(...JOINING))],
  ["joining punctuation", fc.constantFrom(...JOINING)],
  ["other scripts", fc.constantFrom(...JOINING, ...Array.from("\n’éΣς東京。、，？ไทย😀\u0301"))],
])("the shortcuts agree with Intl.Segmenter on %s", (_, unit) => {
  const property = fc.property(fc.string({ unit, maxLength: 50, size: "max" }), (text) => {
    const segments = Array.from(segmenter.segment(foldCase(text)), ({ segment }) => segment);
    expect(splitWords(text)).toEqual(segments.filter((segment) => /[\p{L}\p{N}]/u.test(segment)));
  });
  fc.assert(property, { seed: 4, numRuns: 1500 });
});

test.each([
  ["Don't pay 3.50, e-mail me!", ["don't", "pay", "3.50", "e", "mail", "me"]],
  ["GRÜNE Лиса", ["grüne", "лиса"]],
  ["cafe\u0301", ["café"]],
  ["我喜欢北京", ["我", "喜欢", "北京"]],
  ["東京の天気", ["東京", "の", "天気"]],
  ["ภาษาไทย", ["ภาษา", "ไทย"]],
])("%s has the words %j", (text, words) => expect(splitWords(text)).toEqual(words));
