import { ALL_FEATURES } from "../session/features/all.ts";
import { startServing, type ServeOptions } from "./serve.ts";

export type { AqlFunctions } from "../session/session.ts";
export * from "./features.ts";
export type { ServeOptions };

/**
 * Makes the calling Web Worker a Zutano worker. Pass it to `open` as the `worker` option.
 * Without `features` it has them all, so a bundle always holds them all; `zutano/worker/core` is smaller.
 *
 * @example
 * serve({ functions: { "MYAPP::DOUBLE": (number: number) => number * 2 } });
 */
export function serve({ features = ALL_FEATURES, functions }: ServeOptions = {}): void {
  startServing(features, functions);
}
