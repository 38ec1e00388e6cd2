import { coreFunctions } from "../../aql/functions/core.ts";
import type { AqlFunction } from "../../aql/functions/definition.ts";
import type { AqlParts } from "../../aql/parts.ts";
import { provideStructure, type IndexStructure } from "../../indexes/kinds.ts";
import type { StoreParts } from "../../store/writer.ts";
import type { FeatureName } from "../../values/features.ts";
import { coreOperations, type Operations } from "../operations/index.ts";

/**
 * A part of the engine that a worker can do without. Nothing but its file in this folder may import its code,
 * or every bundle would have it.
 */
export interface EngineFeature {
  readonly name: FeatureName;
  readonly functions?: readonly AqlFunction[];
  readonly operations?: Partial<Operations>;
  readonly aql?: Omit<AqlParts, "functions">;
  readonly store?: Omit<StoreParts, "features">;
  /** For the index kind whose row names this feature. */
  readonly index?: IndexStructure;
}

/** The core with some features, sorted by the layer that takes them. */
export interface EngineParts {
  readonly aql: AqlParts;
  readonly store: StoreParts;
  readonly operations: Partial<Operations>;
}

export function assembleEngine(features: readonly EngineFeature[]): EngineParts {
  const functions = new Map<string, AqlFunction>();
  for (const row of [coreFunctions, ...features.map((feature) => feature.functions ?? [])].flat())
    for (const name of [row.name, ...(row.aliases ?? [])]) functions.set(name, row);
  const parts = {
    aql: { functions },
    store: { features: features.map(({ name }) => name) },
    operations: { ...coreOperations },
  };
  for (const { name, aql, store, operations, index } of features) {
    Object.assign(parts.aql, aql);
    Object.assign(parts.store, store);
    Object.assign(parts.operations, operations);
    if (index) provideStructure(name, index);
  }
  return parts;
}
