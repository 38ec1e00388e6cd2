import { toText } from "../../../values/casts.ts";
import { isArray, isObject, type Value } from "../../../values/value.ts";
import type { FunctionContext } from "../definition.ts";
import { reserveText } from "./reserve.ts";

/**
 * Values share their parts, so a small one can have gigabytes of JSON, and `JSON.stringify` cannot be
 * stopped. This walk, which can, comes first. It counts the least that each part takes.
 */
function reserveJson(context: FunctionContext, root: Value): void {
  let length = 0;
  let nextCheck = 1024;
  function visit(value: Value): void {
    length += typeof value === "string" ? value.length + 2 : 2;
    if (length > nextCheck) {
      context.tick();
      reserveText(context, length);
      nextCheck = length * 1.1;
    }
    if (isArray(value)) {
      for (const element of value) visit(element);
    } else if (isObject(value)) {
      for (const name of Object.keys(value)) {
        length += name.length;
        visit(value[name] ?? null);
      }
    }
  }
  visit(root);
}

export function jsonOf(context: FunctionContext, value: Value): string {
  reserveJson(context, value);
  return JSON.stringify(value);
}

/** Casts an argument to a string, within the query's limits. */
export function textOf(context: FunctionContext, value: Value): string {
  return typeof value === "object" && value !== null ? jsonOf(context, value) : toText(value);
}
