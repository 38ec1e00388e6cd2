import { startServing, type ServeOptions } from "../serve.ts";

export type { AqlFunctions } from "../../session/session.ts";
export * from "../features.ts";
export type { ServeOptions };

/**
 * Makes the calling Web Worker a Zutano worker with only the named features, so that a bundler leaves out the
 * others. Pass it to `open` as the `worker` option.
 *
 * @example
 * serve({ features: [geo, dates] });
 */
export function serve({ features = [], functions }: ServeOptions = {}): void {
  startServing(features, functions);
}
