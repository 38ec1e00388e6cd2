import { syncOperations } from "../operations/sync.ts";
import { syncTracker } from "../sync-tracking.ts";
import type { EngineFeature } from "./feature.ts";

/** The worker's side of `zutano/sync`. */
export const sync: EngineFeature = {
  name: "sync",
  operations: syncOperations,
  store: { tracker: syncTracker },
};
