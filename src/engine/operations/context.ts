import type { QueryEngine } from "../../aql/query-engine.ts";
import type { Transaction } from "../../store/transaction.ts";

/**
 * The first argument of every operation. An operation runs inside one transaction, takes JSON that
 * nobody else holds, and returns JSON that may share structure with the store.
 */
export interface OperationContext {
  readonly database: Transaction;
  readonly queries: QueryEngine;
  /** The operations at hand, by name. */
  readonly operations: Readonly<Record<string, unknown>>;
}
