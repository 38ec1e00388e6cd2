import { dateFunctions } from "../../aql/functions/date/index.ts";
import type { EngineFeature } from "./feature.ts";

/** The `DATE_*` functions and `IS_DATESTRING()`. `DATE_NOW()` and TTL indexes do without. */
export const dates: EngineFeature = { name: "dates", functions: dateFunctions };
