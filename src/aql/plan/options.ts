import { ErrorNum } from "../../values/errors.ts";
import { describeValue, isArray, isObject, type Value, type ValueObject } from "../../values/value.ts";
import type { Syntax } from "../syntax/ast.ts";
import { queryError } from "../syntax/query-error.ts";
import { bindExpression } from "./bind-expression.ts";
import type { Binder } from "./binder.ts";
import type { IndexHint } from "./plan.ts";

/** Reads the value of an option, and gives undefined for one that the option does not take. */
type Reader<T> = (value: Value) => T | undefined;
type Readers = Readonly<Record<string, Reader<unknown>>>;
export type Options<R extends Readers> = { readonly [Name in keyof R]?: ReturnType<R[Name]> };

export const truthy: Reader<boolean> = Boolean;
export const boolean: Reader<boolean> = (value) => (typeof value === "boolean" ? value : undefined);
export const number: Reader<number> = (value) => (typeof value === "number" ? value : undefined);
export const count: Reader<number> = (value) => (typeof value === "number" && value >= 0 ? value : undefined);
export const text: Reader<string> = (value) => (typeof value === "string" ? value : undefined);
export const object: Reader<ValueObject> = (value) => (isObject(value) ? value : undefined);

export const names: Reader<readonly string[]> = (value) => {
  const list = isArray(value) ? value : [value];
  return list.every((name) => typeof name === "string") ? list : undefined;
};

export function oneOf<const T extends string>(...choices: T[]): Reader<T> {
  return (value) => choices.find((choice) => choice === value);
}

export const INDEX_OPTIONS = {
  indexHint: (value: Value): readonly string[] | undefined =>
    names(value)?.length ? names(value) : undefined,
  forceIndexHint: boolean,
  disableIndex: boolean,
  useCache: boolean,
};

export function indexHintOf(options: Options<typeof INDEX_OPTIONS>): IndexHint {
  const { indexHint = [], forceIndexHint = false, disableIndex = false } = options;
  return { names: disableIndex ? [] : indexHint, isForced: forceIndexHint, disablesIndexes: disableIndex };
}

export function constantObject(binder: Binder, syntax: Syntax, subject: string): ValueObject {
  const value = binder.constant(bindExpression(binder, syntax));
  if (isObject(value)) return value;
  const message = `${subject} must be an object of literals and bind parameters`;
  throw queryError(ErrorNum.compileTimeOptions, message, syntax.position);
}

/** Keeps the options that `readers` accept, and warns of the others. */
export function bindOptions<R extends Readers>(
  binder: Binder,
  syntax: Syntax | undefined,
  statement: string,
  readers: R,
): Options<R> {
  const options: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(syntax ? constantObject(binder, syntax, "OPTIONS") : {})) {
    const reader = Object.hasOwn(readers, name) ? readers[name] : undefined;
    const option = reader?.(value);
    if (option !== undefined) {
      options[name] = option;
    } else {
      const problem = reader ? `cannot be ${describeValue(value)}` : "is unknown";
      const message = `the option "${name}" of ${statement} ${problem}, and is ignored`;
      binder.warnings.push({ code: ErrorNum.invalidOptionsAttribute, message });
    }
  }
  return options as Options<R>;
}
