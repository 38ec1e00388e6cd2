import { analyzers } from "./analyzers.ts";
import { dates } from "./dates.ts";
import { explain } from "./explain.ts";
import { assembleEngine, type EngineFeature, type EngineParts } from "./feature.ts";
import { fulltext } from "./fulltext.ts";
import { geo } from "./geo.ts";
import { graphs } from "./graphs.ts";
import { hashes } from "./hashes.ts";
import { schemas } from "./schemas.ts";
import { simpleQueries } from "./simple-queries.ts";
import { sync } from "./sync.ts";

export const ENGINE_FEATURES: readonly EngineFeature[] = [
  analyzers,
  dates,
  explain,
  fulltext,
  geo,
  graphs,
  hashes,
  schemas,
  simpleQueries,
  sync,
];

export const WHOLE_ENGINE: EngineParts = assembleEngine(ENGINE_FEATURES);
