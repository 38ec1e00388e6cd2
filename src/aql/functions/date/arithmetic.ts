import type { Value } from "../../../values/value.ts";
import { wrongArgument } from "../arguments.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";
import {
  ALL_UNITS,
  DATE_FIELDS,
  findUnit,
  readClock,
  readTimestamp,
  readUnit,
  toDateString,
  UNIT_LENGTHS,
  warnInvalidDate,
  type Unit,
} from "./arguments.ts";
import { DAY, isInDateRange, startOfDay } from "./calendar.ts";
import { addDuration, parseDuration, type Duration } from "./duration.ts";

const ROUNDING_UNITS = DATE_FIELDS.slice(DATE_FIELDS.indexOf("day"));

/** Applies `change` to the local time of a date, and gives the result in UTC. */
function changeLocalTime(
  context: FunctionContext,
  timestamp: number,
  zone: Value | undefined,
  change: (local: number) => number,
): Value {
  const clock = readClock(context, zone);
  if (clock === null) return null;
  const offset = clock.toLocal(timestamp) - timestamp;
  const local = change(timestamp + offset);
  if (!isInDateRange(local - DAY) && !isInDateRange(local + DAY)) return toDateString(context, local);
  // Within the hour that clocks show twice, a date stays on its side of the change.
  const keepsOffset = clock.toLocal(local - offset) === local;
  return toDateString(context, keepsOffset ? local - offset : clock.toUtc(local));
}

/** A fraction of a year is so many months, and a fraction of a month so much of 30 days. */
function toDuration(amount: number, unit: Unit): Duration {
  if (unit !== "year" && unit !== "month")
    return { months: 0, milliseconds: Math.trunc(amount * UNIT_LENGTHS[unit]) };
  const months = unit === "year" ? amount * 12 : amount;
  return { months: Math.trunc(months), milliseconds: Math.trunc((months % 1) * 30 * DAY) };
}

function readAmount(context: FunctionContext, amount: Value, unitName: Value | undefined): Duration | null {
  if (typeof amount !== "number" || unitName === undefined) {
    return wrongArgument(context, "a number and a unit, or an ISO 8601 duration without a unit", amount);
  }
  const unit = readUnit(context, unitName, ALL_UNITS);
  return unit && toDuration(amount, unit);
}

function readIsoDuration(context: FunctionContext, text: string): Duration | null {
  return parseDuration(text) ?? warnInvalidDate(context, 'an ISO 8601 duration such as "P1DT12H"', text);
}

function shiftFunction(name: string, sign: 1 | -1): AqlFunction {
  function run(context: FunctionContext, date: Value, amount: Value, third?: Value, fourth?: Value): Value {
    const timestamp = readTimestamp(context, date);
    if (timestamp === null) return null;
    const mayBeZone = third === undefined || (typeof third === "string" && !findUnit(third));
    const isIso = typeof amount === "string" && mayBeZone && fourth === undefined;
    const duration = isIso ? readIsoDuration(context, amount) : readAmount(context, amount, third);
    if (duration === null) return null;
    return changeLocalTime(context, timestamp, isIso ? third : fourth, (local) =>
      addDuration(local, duration, sign),
    );
  }
  return { name, arity: [2, 4], run };
}

function startOfUnit(timestamp: number, unit: Unit): number {
  if (unit !== "year" && unit !== "month")
    return Math.floor(timestamp / UNIT_LENGTHS[unit]) * UNIT_LENGTHS[unit];
  const date = new Date(timestamp);
  return startOfDay(date.getUTCFullYear(), unit === "year" ? 1 : date.getUTCMonth() + 1, 1);
}

function truncate(context: FunctionContext, date: Value, unitName: Value, zone?: Value): Value {
  const timestamp = readTimestamp(context, date);
  if (timestamp === null) return null;
  const unit = readUnit(context, unitName, DATE_FIELDS);
  return unit && changeLocalTime(context, timestamp, zone, (local) => startOfUnit(local, unit));
}

/** Buckets are counted from 1970, and a date moves to the edge that is nearer to 1970. */
function round(context: FunctionContext, date: Value, amount: Value, unitName: Value, zone?: Value): Value {
  const timestamp = readTimestamp(context, date);
  if (timestamp === null) return null;
  if (typeof amount !== "number" || amount < 1)
    return wrongArgument(context, "an amount of 1 or more", amount);
  const unit = readUnit(context, unitName, ROUNDING_UNITS);
  if (unit === null) return null;
  const bucket = Math.trunc(amount) * UNIT_LENGTHS[unit];
  return changeLocalTime(context, timestamp, zone, (local) => local - (local % bucket));
}

export const arithmeticFunctions: readonly AqlFunction[] = [
  shiftFunction("DATE_ADD", 1),
  shiftFunction("DATE_SUBTRACT", -1),
  { name: "DATE_TRUNC", arity: [2, 3], run: truncate },
  { name: "DATE_ROUND", arity: [3, 4], run: round },
];
