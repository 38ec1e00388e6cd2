import type { Value } from "../../../values/value.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";
import { readLocalTime } from "./arguments.ts";
import { dayOfYear, daysInMonth, isLeapYear, isoWeek, quarter } from "./calendar.ts";

function component(name: string, extract: (date: Date) => Value): AqlFunction {
  function run(context: FunctionContext, date: Value, zone?: Value): Value {
    const local = readLocalTime(context, date, zone);
    return local === null ? null : extract(new Date(local));
  }
  return { name, arity: [1, 2], run };
}

export const componentFunctions: readonly AqlFunction[] = [
  component("DATE_YEAR", (date) => date.getUTCFullYear()),
  component("DATE_MONTH", (date) => date.getUTCMonth() + 1),
  component("DATE_DAY", (date) => date.getUTCDate()),
  component("DATE_HOUR", (date) => date.getUTCHours()),
  component("DATE_MINUTE", (date) => date.getUTCMinutes()),
  // These two take no time zone.
  { ...component("DATE_SECOND", (date) => date.getUTCSeconds()), arity: [1, 1] },
  { ...component("DATE_MILLISECOND", (date) => date.getUTCMilliseconds()), arity: [1, 1] },
  component("DATE_DAYOFWEEK", (date) => date.getUTCDay()),
  component("DATE_DAYOFYEAR", dayOfYear),
  component("DATE_ISOWEEK", (date) => isoWeek(date).week),
  component("DATE_ISOWEEKYEAR", isoWeek),
  component("DATE_LEAPYEAR", isLeapYear),
  component("DATE_QUARTER", quarter),
  component("DATE_DAYS_IN_MONTH", daysInMonth),
];
