import { expose } from "comlink";
import { ALL_FEATURES } from "../session/features/all.ts";
import { randomUuid } from "../values/uuid.ts";
import { Host } from "./host.ts";
import type { AqlFunctions } from "../session/session.ts";

export type { AqlFunctions };

export interface ServeOptions {
  readonly functions?: AqlFunctions;
}

/**
 * Makes the calling Web Worker a Zutano worker. Pass it to `open` as the `worker` option.
 *
 * @example
 * serve({ functions: { "MYAPP::DOUBLE": (number: number) => number * 2 } });
 */
export function serve({ functions }: ServeOptions = {}): void {
  expose(new Host({ features: ALL_FEATURES, functions }, holdLifeLock()));
  postMessage("zutano is listening");
}

/** No event tells a page that its worker has died, but the browser then releases the worker's locks. */
function holdLifeLock(): Promise<string | undefined> {
  const name = `zutano-worker:${randomUuid()}`;
  return new Promise((resolve) => {
    const { locks } = navigator as Partial<Navigator>;
    if (!locks) return resolve(undefined);
    locks.request(name, () => new Promise(() => resolve(name))).catch(() => resolve(undefined));
  });
}
