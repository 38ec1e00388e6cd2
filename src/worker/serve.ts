import { expose } from "comlink";
import type { Feature } from "../session/features/feature.ts";
import type { AqlFunctions } from "../session/session.ts";
import { badParameter } from "../values/errors.ts";
import { randomUuid } from "../values/uuid.ts";
import { Host } from "./host.ts";

export interface ServeOptions {
  /** What the worker has besides documents, AQL's core, hash, ordered and TTL indexes, and storage. */
  readonly features?: readonly Feature[];
  readonly functions?: AqlFunctions;
}

function isFeature(value: unknown): boolean {
  return typeof value === "object" && value !== null && "name" in value;
}

export function startServing(features: readonly Feature[], functions: AqlFunctions | undefined): void {
  if (!Array.isArray(features) || !features.every(isFeature))
    throw badParameter("features must be an array of values imported beside serve, as in [geo, dates]");
  expose(new Host({ features, functions }, holdLifeLock()));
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
