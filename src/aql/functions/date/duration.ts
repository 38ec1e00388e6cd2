import { addMonths, DAY, timeOfDay, WEEK } from "./calendar.ts";

/** Months vary in length, so they are kept apart from the units that do not. */
export interface Duration {
  readonly months: number;
  readonly milliseconds: number;
}

const ISO_DURATION =
  /^P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.(\d{1,3}))?S)?)?$/;

/** Reads an ISO 8601 duration such as `P1Y2M3W4DT5H6M7.89S`. Undefined if the text is none. */
export function parseDuration(text: string): Duration | undefined {
  const match = ISO_DURATION.exec(text);
  if (!match) return undefined;
  const [, years = 0, months = 0, weeks = 0, days = 0, hours = 0, minutes = 0, seconds = 0, fraction = ""] =
    match;
  const time = timeOfDay(Number(hours), Number(minutes), Number(seconds), Number(fraction.padEnd(3, "0")));
  return {
    months: Number(years) * 12 + Number(months),
    milliseconds: Number(weeks) * WEEK + Number(days) * DAY + time,
  };
}

/**
 * Adds (`sign` 1) or subtracts (-1) a duration, months first. The result is not held to AQL's range of
 * years; beyond that of `Date` it is an infinity, so it can always be compared.
 */
export function addDuration(timestamp: number, duration: Duration, sign: 1 | -1): number {
  const result = addMonths(timestamp, sign * duration.months) + sign * duration.milliseconds;
  return Number.isNaN(result) ? sign * Infinity : result;
}
