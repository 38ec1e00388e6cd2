import { hashFunctions } from "../../aql/functions/hash.ts";
import { digestFunctions } from "../../aql/functions/string/hashes.ts";
import type { EngineFeature } from "./feature.ts";

/** The AQL functions for checksums and hashes. Hash indexes do without. */
export const hashes: EngineFeature = { name: "hashes", functions: [...digestFunctions, ...hashFunctions] };
