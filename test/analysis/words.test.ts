import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { foldCase, splitWords } from "../../src/analysis/words.ts";
import { createDatabase } from "../../src/engine/index.ts";
import { SPLIT_TEXTS } from "./split-texts.ts";

const segmenter = new Intl.Segmenter("en", { granularity: "word" });
// Engines tailor full stops, colons and at signs; the table has those.
const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code)).filter(
  (each) => !".:@".includes(each),
);
const JOINING = Array.from("aZ09_,;'\"- ");

test.each([
  ["ASCII", fc.oneof(fc.constantFrom(...ASCII), fc.constantFrom(...JOINING))],
  ["joining punctuation", fc.constantFrom(...JOINING)],
  [
    "other scripts",
    fc.constantFrom(...JOINING, ...Array.from("\n’·éΣς٣𐐷。、，？😀\u0301\u00ad\u200b"), "東京"),
  ],
])("words end where Intl.Segmenter ends them in %s", (_, unit) => {
  const property = fc.property(fc.string({ unit, maxLength: 50, size: "max" }), (text) => {
    const segments = Array.from(segmenter.segment(foldCase(text)), ({ segment }) => segment);
    expect(splitWords(text)).toEqual(segments.filter((segment) => /[\p{L}\p{N}]/u.test(segment)));
  });
  fc.assert(property, { seed: 4, numRuns: 1500 });
});

test.each(SPLIT_TEXTS)("%s has the words %j", (text, words) => expect(splitWords(text)).toEqual(words));

test("a fulltext index and TOKENS split alike", () => {
  const db = createDatabase();
  db._create("events").ensureIndex({ type: "fulltext", fields: ["t"] });
  db._query("FOR t IN ['shop.order.placed', 'order_lost', 'to:order'] INSERT { t } INTO events");
  const found = db._query("FOR e IN FULLTEXT(events, 't', 'order') RETURN TOKENS(e.t, 'text_zh')");
  expect(found.toArray()).toEqual([
    ["shop", "order", "placed"],
    ["to", "order"],
  ]);
});

test("a text may be one word of millions of characters", () => {
  expect(splitWords(`${"é'".repeat(2_000_000)}é`)).toHaveLength(1);
  expect(new Set(splitWords("北京".repeat(2000)))).toEqual(new Set(["北京"]));
});

test("without Intl.Segmenter, only the scripts that need a dictionary split differently", async () => {
  vi.resetModules();
  vi.stubGlobal("Intl", {});
  onTestFinished(() => void vi.unstubAllGlobals());
  const fresh = await import("../../src/analysis/words.ts");
  expect(fresh.splitWords("Don't café.au 東京のコンピューター")).toEqual([
    "don't",
    "café",
    "au",
    "東",
    "京",
    "の",
    "コンピューター",
  ]);
});
