import { ArangoError, ErrorNum } from "../../values/errors.ts";
import type { AqlFunction } from "./definition.ts";

function unsupported(feature: string, advice: string, names: readonly string[]): AqlFunction[] {
  return names.map((name) => ({
    name,
    arity: [0, Infinity],
    purity: "volatile",
    run(): never {
      throw new ArangoError(
        ErrorNum.notImplemented,
        `${name}() is unsupported: Zutano has no ${feature}; ${advice}`,
      );
    },
  }));
}

/** ArangoDB's functions that are left out. They have rows so that the error says why. */
export const unsupportedFunctions: readonly AqlFunction[] = [
  ...unsupported("SEARCH and no views", "use FULLTEXT() or FILTER", [
    "ANALYZER",
    "BM25",
    "BOOST",
    "EXISTS",
    "MINHASH_MATCH",
    "NGRAM_MATCH",
    "OFFSET_INFO",
    "PHRASE",
    "TFIDF",
  ]),
  ...unsupported("vector indexes", "sort by COSINE_SIMILARITY() or L2_DISTANCE()", [
    "APPROX_NEAR_COSINE",
    "APPROX_NEAR_INNER_PRODUCT",
    "APPROX_NEAR_L2",
  ]),
  ...unsupported("MinHash signatures", "use JACCARD()", ["MINHASH"]),
  ...unsupported("shards", "use the name of the collection", ["SHARD_ID"]),
  ...unsupported("separate V8 evaluation", "use the expression itself", ["V8"]),
];
