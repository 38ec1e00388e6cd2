import { FulltextIndex } from "../../indexes/fulltext/fulltext-index.ts";
import type { EngineFeature } from "./feature.ts";

/** Fulltext indexes and `FULLTEXT()`. */
export const fulltext: EngineFeature = { name: "fulltext", index: { build: FulltextIndex.build } };
