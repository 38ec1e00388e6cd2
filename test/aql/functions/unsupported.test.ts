import { expect, test } from "vitest";
import { call } from "./evaluate.ts";
import { errorNumbered } from "./examples.ts";

test.each([
  [
    "SEARCH",
    ["ANALYZER", "BM25", "BOOST", "EXISTS", "MINHASH_MATCH", "NGRAM_MATCH", "OFFSET_INFO", "PHRASE", "TFIDF"],
  ],
  ["vector indexes", ["APPROX_NEAR_COSINE", "APPROX_NEAR_INNER_PRODUCT", "APPROX_NEAR_L2"]],
  ["MinHash", ["MINHASH"]],
  ["shards", ["SHARD_ID"]],
  ["V8 evaluation", ["V8"]],
])("functions that need %s say so", (feature, names) => {
  for (const name of names) {
    expect(() => call(name, 1)).toThrow(errorNumbered(9));
    expect(() => call(name, 1)).toThrow(new RegExp(`^${name}\\(\\) is unsupported.*${feature}`));
  }
});
