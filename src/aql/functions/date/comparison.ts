import { ErrorNum } from "../../../values/errors.ts";
import { describeValue, type Value } from "../../../values/value.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";
import { ALL_UNITS, DATE_FIELDS, findUnit, readLocalTime, readUnit, UNIT_LENGTHS } from "./arguments.ts";
import { findTimeZone } from "./time-zone.ts";

/** The local times of two dates. A single zone serves for both. */
function readLocalTimes(
  context: FunctionContext,
  dates: readonly [Value, Value],
  zones: readonly Value[],
): [number, number] | null {
  if (zones.length > 2) return context.warn(ErrorNum.argumentTypeMismatch, "expected at most two time zones");
  const first = readLocalTime(context, dates[0], zones[0]);
  if (first === null) return null;
  const second = readLocalTime(context, dates[1], zones.at(-1));
  return second === null ? null : [first, second];
}

function difference(
  context: FunctionContext,
  from: Value,
  to: Value,
  unitName: Value,
  ...rest: Value[]
): Value {
  const times = readLocalTimes(context, [from, to], typeof rest[0] === "boolean" ? rest.slice(1) : rest);
  const unit = times && readUnit(context, unitName, ALL_UNITS);
  if (times === null || unit === null) return null;
  const exact = (times[1] - times[0]) / UNIT_LENGTHS[unit];
  return rest[0] === true ? exact : Math.sign(exact) * Math.round(Math.abs(exact)) + 0;
}

/** In the order of `DATE_FIELDS`. */
function fieldsOf(timestamp: number): number[] {
  const date = new Date(timestamp);
  const day = [date.getUTCFullYear(), date.getUTCMonth(), date.getUTCDate()];
  return [...day, date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds(), date.getUTCMilliseconds()];
}

function fieldIndex(name: Value): number {
  const unit = findUnit(name);
  return DATE_FIELDS.findIndex((field) => field === unit);
}

function compare(context: FunctionContext, a: Value, b: Value, largest: Value, ...rest: Value[]): Value {
  const [next] = rest;
  const omitsSmallest =
    next === undefined || (typeof next === "string" && !findUnit(next) && findTimeZone(next));
  const times = readLocalTimes(context, [a, b], omitsSmallest ? rest : rest.slice(1));
  if (times === null) return null;
  const smallest = omitsSmallest ? largest : next;
  const [start, end] = [fieldIndex(largest), fieldIndex(smallest)];
  if (start < 0 || end < start) {
    return context.warn(
      ErrorNum.argumentTypeMismatch,
      `${describeValue([largest, smallest])} is no range of the units ${DATE_FIELDS.join(", ")}`,
    );
  }
  const others = fieldsOf(times[1]);
  return fieldsOf(times[0]).every((field, i) => i < start || i > end || field === others[i]);
}

export const comparisonFunctions: readonly AqlFunction[] = [
  { name: "DATE_DIFF", arity: [3, 6], run: difference },
  { name: "DATE_COMPARE", arity: [3, 6], run: compare },
];
