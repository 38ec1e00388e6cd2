/** The proleptic Gregorian calendar, on timestamps in milliseconds and without time zones. */

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const WEEK = 7 * DAY;
/** The mean year. The calendar repeats after exactly 400 of them. */
export const YEAR = 31_556_952_000;

/** Whether a timestamp lies in the years 0000 to 9999. False for NaN. */
export function isInDateRange(timestamp: number): boolean {
  return timestamp >= -62_167_219_200_000 && timestamp <= 253_402_300_799_999;
}

/** Months count from 1. A month or a day that is too large overflows into the next larger unit. */
export function startOfDay(year: number, month: number, day: number): number {
  // Date.UTC takes the years 0 to 99 for 1900 to 1999.
  return Date.UTC(year + 400, month - 1, day) - 400 * YEAR;
}

export function timeOfDay(hour: number, minute: number, second: number, millisecond: number): number {
  return hour * HOUR + minute * MINUTE + second * SECOND + millisecond;
}

/** Keeps the day of the month, so that 31 January plus one month overflows into March. */
export function addMonths(timestamp: number, months: number): number {
  if (months === 0) return timestamp;
  const date = new Date(timestamp);
  return date.setUTCMonth(date.getUTCMonth() + months);
}

export function dayOfYear(date: Date): number {
  return Math.floor((date.getTime() - startOfDay(date.getUTCFullYear(), 1, 1)) / DAY) + 1;
}

export function daysInMonth(date: Date): number {
  return new Date(startOfDay(date.getUTCFullYear(), date.getUTCMonth() + 2, 0)).getUTCDate();
}

export function isLeapYear(date: Date): boolean {
  const year = date.getUTCFullYear();
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

export function quarter(date: Date): number {
  return Math.floor(date.getUTCMonth() / 3) + 1;
}

/** An ISO week runs from Monday to Sunday and belongs to the year of its Thursday. */
export function isoWeek(date: Date): { week: number; year: number } {
  const thursday = new Date(date.getTime() + (4 - (date.getUTCDay() || 7)) * DAY);
  return { week: Math.ceil(dayOfYear(thursday) / 7), year: thursday.getUTCFullYear() };
}
