import type { EngineFeature } from "../../engine/features/feature.ts";
import type { fileMethods } from "../file-methods.ts";

/** A part that an app can name in `serve({ features })`. */
export interface Feature extends EngineFeature {
  readonly methods?: Partial<typeof fileMethods>;
}
