import { schemaValidator } from "../store/schema.ts";
import type { StoreParts } from "../store/writer.ts";
import { syncTracker } from "./sync-tracking.ts";

/** For a store that can do everything. */
export const ALL_STORE_PARTS: StoreParts = { tracker: syncTracker, schemas: schemaValidator };
