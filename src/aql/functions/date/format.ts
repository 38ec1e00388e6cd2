import type { Value } from "../../../values/value.ts";
import { wrongArgument } from "../arguments.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";
import { reserveText } from "../string/reserve.ts";
import { memoize } from "../string/memoize.ts";
import { readLocalTime } from "./arguments.ts";
import { dayOfYear, daysInMonth, isLeapYear, isoWeek, quarter } from "./calendar.ts";

type Field = (date: Date) => string | number;

const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);
const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
/** `%z` grows the most: from 2 characters to 24. */
const MAX_GROWTH = 12;

function pad(number: number, length: number): string {
  return (number < 0 ? "-" : "") + String(Math.abs(number)).padStart(length, "0");
}

function signedYear(year: number): string {
  return (year < 0 ? "" : "+") + pad(year, 6);
}

function fullYear(year: number): string {
  return year < 0 || year > 9999 ? signedYear(year) : pad(year, 4);
}

/** A number under its letter, and padded under that letter repeated to the `width`. */
function paddable(letter: string, width: number, read: (date: Date) => number): Record<string, Field> {
  return { [letter]: read, [letter.repeat(width)]: (date) => pad(read(date), width) };
}

function named(letter: string, read: (date: Date) => string | undefined): Record<string, Field> {
  return {
    [letter.repeat(3)]: (date) => read(date)?.slice(0, 3) ?? "",
    [letter.repeat(4)]: (date) => read(date) ?? "",
  };
}

/** By what follows the `%`. */
const FIELDS: Readonly<Record<string, Field>> = {
  t: (date) => date.getTime(),
  z: (date) => date.toISOString(),
  w: (date) => date.getUTCDay(),
  y: (date) => date.getUTCFullYear(),
  yy: (date) => pad(date.getUTCFullYear() % 100, 2),
  yyyy: (date) => fullYear(date.getUTCFullYear()),
  yyyyyy: (date) => signedYear(date.getUTCFullYear()),
  ...paddable("m", 2, (date) => date.getUTCMonth() + 1),
  ...paddable("d", 2, (date) => date.getUTCDate()),
  ...paddable("h", 2, (date) => date.getUTCHours()),
  ...paddable("i", 2, (date) => date.getUTCMinutes()),
  ...paddable("s", 2, (date) => date.getUTCSeconds()),
  ...paddable("f", 3, (date) => date.getUTCMilliseconds()),
  ...paddable("x", 3, dayOfYear),
  ...paddable("k", 2, (date) => isoWeek(date).week),
  l: (date) => Number(isLeapYear(date)),
  q: quarter,
  a: daysInMonth,
  ...named("m", (date) => MONTHS[date.getUTCMonth()]),
  ...named("w", (date) => WEEKDAYS[date.getUTCDay()]),
  "%": () => "%",
  "&": () => "",
  "": () => "",
};

const LONGEST_FIRST = Object.keys(FIELDS).sort((a, b) => b.length - a.length);
const PLACEHOLDER = new RegExp(`%(${LONGEST_FIRST.join("|")})`, "i");

const compileFormat = memoize(64, (format: string): readonly (string | Field)[] =>
  // Splitting at a group puts the placeholders at the odd places.
  format.split(PLACEHOLDER).map((part, i) => (i % 2 === 0 ? part : (FIELDS[part.toLowerCase()] as Field))),
);

function formatDate(context: FunctionContext, value: Value, format: Value, zone?: Value): Value {
  const local = readLocalTime(context, value, zone);
  if (local === null) return null;
  if (typeof format !== "string") return wrongArgument(context, "a format string", format);
  reserveText(context, format.length * MAX_GROWTH);
  const date = new Date(local);
  let text = "";
  for (const part of compileFormat(format)) {
    context.tick();
    text += typeof part === "string" ? part : part(date);
  }
  return text;
}

export const formatFunctions: readonly AqlFunction[] = [
  { name: "DATE_FORMAT", arity: [2, 3], run: formatDate },
];
