import { compileGeoLookup } from "../../aql/execute/geo-lookups.ts";
import { geoFunctions } from "../../aql/functions/geo/index.ts";
import { geoLookups } from "../../aql/functions/lookups/geo.ts";
import { geoCandidates } from "../../aql/plan/rules/geo-candidates.ts";
import { geoStructure } from "../../indexes/geo/geo-index.ts";
import type { EngineFeature } from "./feature.ts";

/** Geo indexes and the geo functions. */
export const geo: EngineFeature = {
  name: "geo",
  functions: [...geoFunctions, ...geoLookups],
  aql: { geoCandidates, geo: compileGeoLookup },
  index: geoStructure,
};
