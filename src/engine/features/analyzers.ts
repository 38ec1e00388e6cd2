import { tokenFunctions } from "../../aql/functions/string/tokens.ts";
import type { EngineFeature } from "./feature.ts";

/** `TOKENS()`, with the stemmers of eleven languages. */
export const analyzers: EngineFeature = { name: "analyzers", functions: tokenFunctions };
