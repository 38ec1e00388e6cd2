import type { EngineFeature } from "../../engine/features/feature.ts";

/** A part that an app can name in `serve({ features })`. */
export interface Feature extends EngineFeature {
  /** By name, like those of `methods.ts`. */
  readonly methods?: object;
}
