import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import { describeValue, isArray, isObject, type Value, type ValueObject } from "../values/value.ts";
import type { QueryOptions } from "./query-types.ts";
import type { Query } from "./syntax/ast.ts";
import { queryError } from "./syntax/query-error.ts";

const AMOUNTS = ["maxRuntime", "memoryLimit", "maxWarningCount"] as const;

export const DEFAULT_MAX_WARNINGS = 10;

/** What a caller has asked for, each part of the right type. */
export interface QueryInput {
  readonly text: string;
  readonly bindVars: ValueObject;
  readonly options: QueryOptions;
}

export function checkInput(text: Value, bindVars: Value, options: QueryOptions): QueryInput {
  const checked = checkText(text);
  if (bindVars !== null && !isObject(bindVars)) {
    throw new ArangoError(
      ErrorNum.bindParametersInvalid,
      `bindVars must be an object, not ${describeValue(bindVars)}`,
    );
  }
  checkOptions(options);
  return { text: checked, bindVars: bindVars ?? {}, options };
}

export function checkText(text: Value): string {
  if (typeof text === "string") return text;
  throw new ArangoError(ErrorNum.queryEmpty, `a query must be AQL text, not ${describeValue(text)}`);
}

function checkOptions(options: QueryOptions): void {
  if (Object.keys(options).length === 0) return;
  for (const name of AMOUNTS) {
    const amount: unknown = options[name] ?? 0;
    if (typeof amount === "number" && amount >= 0) continue;
    throw badParameter(
      `the query option ${name} must be a number of 0 or more, not ${describeValue(amount)}`,
    );
  }
  const rules: unknown = options.optimizer?.rules ?? [];
  if (!isArray(rules) || rules.some((rule) => typeof rule !== "string")) {
    throw badParameter('the query option optimizer.rules must be an array of strings, such as ["-all"]');
  }
}

export function checkBindVars({ parameters }: Query, bindVars: ValueObject): void {
  const names = Object.keys(bindVars);
  if (names.length === parameters.size && names.every((name) => parameters.has(name))) return;
  for (const [name, position] of parameters) {
    if (Object.hasOwn(bindVars, name)) continue;
    throw queryError(
      ErrorNum.bindParameterMissing,
      `@${name} has no value; add "${name}" to bindVars`,
      position,
    );
  }
  const unused = names.find((name) => !parameters.has(name));
  throw new ArangoError(
    ErrorNum.bindParameterUndeclared,
    `the query has no @${unused}; remove it from bindVars`,
  );
}
