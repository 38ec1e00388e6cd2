/** Each reader returns null after it has added a warning, which is then the function's result. */
import { badParameter, ErrorNum } from "../../../values/errors.ts";
import { describeValue, type Value } from "../../../values/value.ts";
import { wrongArgument } from "../arguments.ts";
import type { FunctionContext } from "../definition.ts";
import { DAY, HOUR, isInDateRange, MINUTE, SECOND, WEEK, YEAR } from "./calendar.ts";
import { parseDate } from "./parse.ts";
import { findTimeZone, type TimeZone } from "./time-zone.ts";

/** Years and months have their mean lengths. */
export const UNIT_LENGTHS = {
  year: YEAR,
  month: YEAR / 12,
  week: WEEK,
  day: DAY,
  hour: HOUR,
  minute: MINUTE,
  second: SECOND,
  millisecond: 1,
} as const;

export type Unit = keyof typeof UNIT_LENGTHS;

export const ALL_UNITS = Object.keys(UNIT_LENGTHS) as readonly Unit[];
/** The units that a date is written in, from the largest. */
export const DATE_FIELDS = ALL_UNITS.filter((unit) => unit !== "week");

const UNITS_BY_NAME = new Map(
  ALL_UNITS.flatMap((unit, i) =>
    ["ymwdhisf".charAt(i), unit, `${unit}s`].map((name) => [name, unit] as const),
  ),
);

export type Clock = Pick<TimeZone, "toLocal" | "toUtc">;

const UTC: Clock = { toLocal: (timestamp) => timestamp, toUtc: (local) => local };

export function warnInvalidDate(context: FunctionContext, expected: string, actual: Value): null {
  return context.warn(ErrorNum.invalidDateValue, `expected ${expected}, got ${describeValue(actual)}`);
}

export function readTimestamp(context: FunctionContext, date: Value): number | null {
  if (typeof date === "string") {
    return parseDate(date) ?? warnInvalidDate(context, "an ISO 8601 date in the years 0000 to 9999", date);
  }
  if (typeof date !== "number") return wrongArgument(context, "a timestamp or an ISO 8601 date", date);
  const timestamp = Math.trunc(date) + 0;
  return isInDateRange(timestamp)
    ? timestamp
    : warnInvalidDate(context, "a timestamp in the years 0000 to 9999", date);
}

export function readTimeZone(context: FunctionContext, name: Value): TimeZone | null {
  if (typeof name !== "string") return wrongArgument(context, "the name of a time zone", name);
  const zone = findTimeZone(name);
  if (zone) return zone;
  throw badParameter(`unknown time zone ${describeValue(name)}; use an IANA name such as "Europe/Berlin"`);
}

/** Reads an optional time zone. */
export function readClock(context: FunctionContext, name: Value | undefined): Clock | null {
  return name === undefined ? UTC : readTimeZone(context, name);
}

/** Reads a date and an optional time zone, and gives the local time there. */
export function readLocalTime(context: FunctionContext, date: Value, zone: Value | undefined): number | null {
  const timestamp = readTimestamp(context, date);
  return timestamp === null ? null : (readClock(context, zone)?.toLocal(timestamp) ?? null);
}

export function findUnit(name: Value | undefined): Unit | undefined {
  return typeof name === "string" ? UNITS_BY_NAME.get(name.toLowerCase()) : undefined;
}

export function readUnit(context: FunctionContext, name: Value, allowed: readonly Unit[]): Unit | null {
  const unit = findUnit(name);
  if (unit && allowed.includes(unit)) return unit;
  const warn = typeof name === "string" ? warnInvalidDate : wrongArgument;
  return warn(context, `one of the units ${allowed.join(", ")}`, name);
}

export function checkRange(context: FunctionContext, timestamp: number): number | null {
  if (isInDateRange(timestamp)) return timestamp;
  return context.warn(ErrorNum.invalidDateValue, "the result lies outside the years 0000 to 9999");
}

/** The ISO string of a calculated timestamp. */
export function toDateString(context: FunctionContext, timestamp: number): string | null {
  return checkRange(context, timestamp) === null ? null : new Date(timestamp).toISOString();
}
