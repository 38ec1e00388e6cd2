import { fulltextLookup } from "../../aql/functions/lookups/fulltext.ts";
import { FulltextIndex } from "../../indexes/fulltext/fulltext-index.ts";
import type { EngineFeature } from "./feature.ts";

/** Fulltext indexes and `FULLTEXT()`. */
export const fulltext: EngineFeature = {
  name: "fulltext",
  functions: [fulltextLookup],
  index: { build: FulltextIndex.build },
};
