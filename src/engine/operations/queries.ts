import type { ExplainResult, ParseResult, QueryOptions, QueryResult } from "../../aql/query-types.ts";
import type { Task } from "../../values/task.ts";
import type { Value } from "../../values/value.ts";
import type { OperationContext } from "./context.ts";

export const queryOperations = {
  /** Runs a query to its end and returns all rows. */
  runQuery(
    { queries, database }: OperationContext,
    text: Value,
    bindVars: Value = null,
    options: QueryOptions = {},
  ): Task<QueryResult> {
    return queries.execute(database, text, bindVars, options);
  },

  explainQuery(
    { queries, database }: OperationContext,
    text: Value,
    bindVars: Value = null,
    options: QueryOptions = {},
  ): ExplainResult {
    return queries.explain(database, text, bindVars, options);
  },

  parseQuery({ queries }: OperationContext, text: Value): ParseResult {
    return queries.parse(text);
  },
};
