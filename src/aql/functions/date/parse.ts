import { HOUR, isInDateRange, MINUTE, startOfDay, timeOfDay } from "./calendar.ts";

/** A hyphen after the year or the month never starts an offset. */
const DATE = String.raw`\+?(\d+)(?:-(\d\d?)(?:-(\d\d?)|(?!-))|(?!-))`;
const TIME = String.raw`[T ](\d\d?):(\d\d?)(?::(\d\d?)(?:\.(\d{1,3})\d*)?)?`;
const OFFSET = String.raw`[Zz]|([+-])(\d\d?):(\d\d?)`;
const DATE_STRING = new RegExp(String.raw`^[ \t\r\n]*${DATE}(?:${TIME})?(?:${OFFSET})?[ \t\r\n]*$`);

/**
 * The timestamp of an ISO 8601 date, or undefined if the text is none or is out of range.
 * Any day up to 31 is taken: 31 February is a day in March.
 */
export function parseDate(text: string): number | undefined {
  const match = DATE_STRING.exec(text);
  if (!match) return undefined;
  const field = (group: number, omitted: number, most: number): number => {
    const number = Number(match[group] ?? omitted);
    return number >= omitted && number <= most ? number : NaN;
  };
  const day = startOfDay(field(1, 0, 9999), field(2, 1, 12), field(3, 1, 31));
  const millisecond = Number(match[7]?.padEnd(3, "0") ?? 0);
  const time = timeOfDay(field(4, 0, 23), field(5, 0, 59), field(6, 0, 59), millisecond);
  const offset = field(9, 0, 23) * HOUR + field(10, 0, 59) * MINUTE;
  const timestamp = day + time + (match[8] === "-" ? offset : -offset);
  return isInDateRange(timestamp) ? timestamp : undefined;
}
