import type { ExplainResult, ParseResult, QueryOptions, QueryResult } from "../../aql/query-types.ts";
import { ArangoError, ErrorNum } from "../../values/errors.ts";
import { describeValue, isObject, type Value, type ValueObject } from "../../values/value.ts";
import type { OperationContext } from "./context.ts";

function checkText(text: Value): string {
  if (typeof text === "string") return text;
  throw new ArangoError(ErrorNum.queryEmpty, `a query must be AQL text, not ${describeValue(text)}`);
}

function checkBindVars(bindVars: Value): ValueObject {
  if (bindVars === null || isObject(bindVars)) return bindVars ?? {};
  throw new ArangoError(
    ErrorNum.bindParametersInvalid,
    `bindVars must be an object, not ${describeValue(bindVars)}`,
  );
}

export const queryOperations = {
  /** Runs a query to its end and returns all rows. */
  runQuery(
    context: OperationContext,
    text: Value,
    bindVars: Value = null,
    options: QueryOptions = {},
  ): QueryResult {
    return context.queries.execute(context.database, checkText(text), checkBindVars(bindVars), options);
  },

  explainQuery(
    context: OperationContext,
    text: Value,
    bindVars: Value = null,
    options: QueryOptions = {},
  ): ExplainResult {
    const result = context.queries.explain(
      context.database,
      checkText(text),
      checkBindVars(bindVars),
      options,
    );
    const [first] = result.warnings;
    if (first && options.failOnWarning) throw new ArangoError(first.code, first.message);
    return { ...result, warnings: result.warnings.slice(0, options.maxWarningCount ?? 10) };
  },

  parseQuery({ queries }: OperationContext, text: Value): ParseResult {
    return queries.parse(checkText(text));
  },
};
