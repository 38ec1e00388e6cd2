import { missingFeature, type FeatureName } from "../../values/features.ts";
import { finish, type Finished, type Task } from "../../values/task.ts";
import { aboutOperations } from "./about.ts";
import { collectionOperations } from "./collections.ts";
import type { OperationContext } from "./context.ts";
import { documentOperations } from "./documents.ts";
import type { graphDocumentOperations } from "./graph-documents.ts";
import type { graphOperations } from "./graphs.ts";
import { importOperations } from "./import.ts";
import { indexOperations } from "./indexes.ts";
import { queryOperations } from "./queries.ts";
import { setupOperations } from "./setup.ts";
import type { simpleQueryOperations } from "./simple-queries.ts";
import type { syncOperations } from "./sync.ts";

/** The operations that every worker has. Features bring the others. */
export const coreOperations = {
  ...aboutOperations,
  ...collectionOperations,
  ...documentOperations,
  ...importOperations,
  ...indexOperations,
  ...queryOperations,
  ...setupOperations,
};

/** Everything a database can do, each implemented once. Client, shell and HTTP are faces on this table. */
export type Operations = typeof coreOperations &
  typeof graphDocumentOperations &
  typeof graphOperations &
  typeof simpleQueryOperations &
  typeof syncOperations;

export type OperationName = keyof Operations;
export type OperationResult<Name extends OperationName> = Finished<ReturnType<Operations[Name]>>;
export type OperationArguments<Name extends OperationName> =
  Parameters<Operations[Name]> extends [OperationContext, ...infer Rest] ? Rest : never;

/** Tells by its name which feature brings an operation, without that feature's code. */
const FEATURES: readonly (readonly [FeatureName, RegExp])[] = [
  ["graphs", /Graph|Vertex|Edge(?:Collections|Definition)/],
  ["simpleQueries", /^(?:simple|first|last|any)|By(?:Keys|Example)$/],
  ["sync", /Sync$|^takeChanges$/],
];

/** Throws if a feature brings this operation, which the worker does not have. */
export function refuseOperation(name: string): void {
  const feature = FEATURES.find(([, pattern]) => pattern.test(name))?.[0];
  if (feature) throw missingFeature(feature, `this call (${name})`);
}

/** An operation that can take long returns a task, and the others their result. */
export function startOperation<Name extends OperationName>(
  context: OperationContext,
  name: Name,
  args: readonly unknown[],
): OperationResult<Name> | Task<OperationResult<Name>> {
  const operation = context.operations[name] as (
    context: OperationContext,
    ...args: readonly unknown[]
  ) => unknown;
  if (!operation) refuseOperation(name);
  return operation(context, ...args) as OperationResult<Name>;
}

export function runOperation<Name extends OperationName>(
  context: OperationContext,
  name: Name,
  args: readonly unknown[],
): OperationResult<Name> {
  return finish(startOperation(context, name, args));
}
