import type { QueryOptions } from "../aql/query-types.ts";
import { refuseOperation, type OperationName } from "../engine/operations/index.ts";
import type { SimpleQuery } from "../engine/operations/simple-queries.ts";
import { describeUnknownOptions } from "../engine/operations/unknown-options.ts";
import type { DeclaredCollections } from "../store/scope.ts";
import { ArangoError, ErrorNum } from "../values/errors.ts";
import { missingFeature } from "../values/features.ts";
import type { Value } from "../values/value.ts";
import type { CallContext } from "./call-context.ts";
import { checkCursorOptions, type CursorOptions } from "./cursors.ts";
import type { fileMethods } from "./file-methods.ts";
import { watchQuery } from "./live-query.ts";
import { reclaim } from "./reclaim.ts";
import type { TransactionOptions } from "./transactions.ts";

/** What a client can call besides the engine's operations: whatever lasts longer than one transaction. */
const methods = {
  reclaim,

  openCursor: (
    { session, transactionId, signal }: CallContext,
    text: Value,
    bindVars: Value,
    options: CursorOptions = {},
  ) => session.query(text, bindVars, options, { transactionId, signal }),
  openSimpleCursor: async (
    { session, transactionId, signal }: CallContext,
    name: string,
    query: SimpleQuery & CursorOptions,
  ) => {
    checkCursorOptions(query);
    const result = await session.run("simpleQuery", [name, query], { transactionId, signal });
    return session.cursors.open(result, { ...query, count: true });
  },
  readCursor: ({ session, signal }: CallContext, id: string) => session.cursors.next(id, undefined, signal),
  drainCursor: ({ session, signal }: CallContext, id: string) => session.cursors.drain(id, signal),
  killCursor: ({ session }: CallContext, id: string) => session.cursors.kill(id),

  beginTransaction: (
    { session }: CallContext,
    collections: DeclaredCollections,
    options?: TransactionOptions,
  ) => session.transactions.begin(collections, options),
  commitTransaction: ({ session }: CallContext, id: string) => session.transactions.commit(id),
  abortTransaction: ({ session }: CallContext, id: string) => session.transactions.abort(id),
  transactionStatus: ({ session }: CallContext, id: string) => session.transactions.status(id),
  listTransactions: ({ session }: CallContext) => session.transactions.list(),

  watchQuery: (
    { session, notify, signal }: CallContext,
    text: Value,
    bindVars: Value,
    options: QueryOptions = {},
  ) => watchQuery(session, { text, bindVars, options }, notify, signal as AbortSignal),

  describeUnknownOptions: (_: CallContext, given: string[], known: string[], collections?: Value) =>
    describeUnknownOptions(given, known, collections),
  beginUpgrade: ({ session }: CallContext) => session.upgrade.begin(),
  endUpgrade: ({ session }: CallContext) => session.endUpgrade(),
  returnScratch: ({ scratch }: CallContext, hasSucceeded: boolean) => scratch?.giveBack(hasSucceeded),
  refresh: ({ session }: CallContext) => session.refresh(),
};

export type Methods = typeof methods & typeof fileMethods;
export type MethodName = OperationName | keyof Methods;

const FILE_METHOD = /File$|^(?:export|dump$|restore$)/;

export function callMethod(context: CallContext, name: MethodName, args: readonly unknown[]): unknown {
  if (Object.hasOwn(context.session.operations, name)) {
    return context.session.run(name as OperationName, args as never, context);
  }
  const table = Object.hasOwn(methods, name)
    ? methods
    : context.session.features.find((feature) => Object.hasOwn(feature.methods ?? {}, name))?.methods;
  if (!table) {
    if (FILE_METHOD.test(name)) throw missingFeature("files", `${name}()`);
    refuseOperation(name);
    throw new ArangoError(
      ErrorNum.notImplemented,
      `the worker has no method "${name}"; is it from another release?`,
    );
  }
  const method = (table as Methods)[name as keyof Methods] as (
    context: CallContext,
    ...args: readonly unknown[]
  ) => unknown;
  return method(context, ...args);
}
