import { finish, type Finished, type Task } from "../../values/task.ts";
import { aboutOperations } from "./about.ts";
import { collectionOperations } from "./collections.ts";
import type { OperationContext } from "./context.ts";
import { documentOperations } from "./documents.ts";
import { graphDocumentOperations } from "./graph-documents.ts";
import { graphOperations } from "./graphs.ts";
import { importOperations } from "./import.ts";
import { indexOperations } from "./indexes.ts";
import { queryOperations } from "./queries.ts";
import { setupOperations } from "./setup.ts";
import { simpleQueryOperations } from "./simple-queries.ts";
import { syncOperations } from "./sync.ts";

/** Everything a database can do, each implemented once. Client, shell and HTTP are faces on this table. */
export const operations = {
  ...aboutOperations,
  ...collectionOperations,
  ...documentOperations,
  ...graphDocumentOperations,
  ...graphOperations,
  ...importOperations,
  ...indexOperations,
  ...queryOperations,
  ...setupOperations,
  ...simpleQueryOperations,
  ...syncOperations,
};

export type OperationName = keyof typeof operations;
export type OperationResult<Name extends OperationName> = Finished<ReturnType<(typeof operations)[Name]>>;
export type OperationArguments<Name extends OperationName> =
  Parameters<(typeof operations)[Name]> extends [OperationContext, ...infer Rest] ? Rest : never;

/** An operation that can take long returns a task, and the others their result. */
export function startOperation<Name extends OperationName>(
  context: OperationContext,
  name: Name,
  args: readonly unknown[],
): OperationResult<Name> | Task<OperationResult<Name>> {
  const operation = operations[name] as (context: OperationContext, ...args: readonly unknown[]) => unknown;
  return operation(context, ...args) as OperationResult<Name>;
}

export function runOperation<Name extends OperationName>(
  context: OperationContext,
  name: Name,
  args: readonly unknown[],
): OperationResult<Name> {
  return finish(startOperation(context, name, args));
}
