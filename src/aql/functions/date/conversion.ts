import { toInteger } from "../../../values/casts.ts";
import type { Value } from "../../../values/value.ts";
import { wrongArgument } from "../arguments.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";
import { checkRange, readTimestamp, readTimeZone, toDateString, warnInvalidDate } from "./arguments.ts";
import { startOfDay, timeOfDay } from "./calendar.ts";
import { parseDate } from "./parse.ts";
import { describeZone } from "./zone-info.ts";

/** Browsers do not tell which release of the tz database they have. */
const TZDB_VERSION = "unknown";

/** Zones that V8 lists only under a former name, such as "Asia/Calcutta". */
const RENAMED_ZONES = `Africa/Asmara America/Argentina/Buenos_Aires America/Argentina/Catamarca
  America/Argentina/Cordoba America/Argentina/Jujuy America/Argentina/Mendoza America/Atikokan
  America/Indiana/Indianapolis America/Kentucky/Louisville America/Nuuk Asia/Ho_Chi_Minh Asia/Kathmandu
  Asia/Kolkata Asia/Yangon Atlantic/Faroe Europe/Kyiv Pacific/Chuuk Pacific/Kanton Pacific/Pohnpei`;

/** Takes one date, or its components from the year down to the day or further. */
function toTimestamp(context: FunctionContext, ...args: Value[]): number | null {
  if (args.length === 1) return readTimestamp(context, args[0] ?? null);
  if (args.length === 2) return wrongArgument(context, "a day after the year and the month", null);
  const misfit = args.find((part) => typeof part !== "number" && typeof part !== "string");
  if (misfit !== undefined) return wrongArgument(context, "a number for each component", misfit);
  const components = args.map(toInteger);
  if (components.some((part) => part < 0)) return warnInvalidDate(context, "no negative component", args);
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0, millisecond = 0] = components;
  return checkRange(context, startOfDay(year, month, day) + timeOfDay(hour, minute, second, millisecond));
}

function toIso8601(context: FunctionContext, ...args: Value[]): Value {
  const timestamp = toTimestamp(context, ...args);
  return timestamp === null ? null : toDateString(context, timestamp);
}

/** `target` is both the direction of the conversion and the attribute that holds its result. */
function zoneConversion(name: string, target: "local" | "utc"): AqlFunction {
  function run(context: FunctionContext, date: Value, zoneName: Value, withInfo: Value = false): Value {
    const given = readTimestamp(context, date);
    if (given === null) return null;
    if (typeof withInfo !== "boolean") return wrongArgument(context, "a boolean for zoneinfo", withInfo);
    const zone = readTimeZone(context, zoneName);
    if (zone === null) return null;
    const utc = target === "utc" ? zone.toUtc(given) : given;
    const converted = target === "utc" ? utc : zone.toLocal(utc);
    const iso = toDateString(context, converted);
    if (iso === null) return null;
    // A local time keeps its "Z" only where it is the same as UTC.
    const text = converted === utc ? iso : iso.slice(0, -1);
    return withInfo ? { [target]: text, tzdb: TZDB_VERSION, zoneInfo: describeZone(zone, utc) } : text;
  }
  return { name, arity: [2, 3], run };
}

function ownTimeZone(): string {
  // Undefined, whatever its type says, where the system's setting is not understood.
  return new Intl.DateTimeFormat().resolvedOptions().timeZone || "UTC";
}

function allTimeZones(): string[] {
  const unlisted = [...RENAMED_ZONES.split(/\s+/), "Etc/UTC", "UTC", ownTimeZone()];
  return [...new Set([...Intl.supportedValuesOf("timeZone"), ...unlisted])].sort();
}

export const conversionFunctions: readonly AqlFunction[] = [
  { name: "DATE_TIMESTAMP", arity: [1, 7], run: toTimestamp },
  { name: "DATE_ISO8601", arity: [1, 7], run: toIso8601 },
  {
    name: "IS_DATESTRING",
    arity: [1, 1],
    run: (_context, value) => typeof value === "string" && parseDate(value) !== undefined,
  },
  zoneConversion("DATE_UTCTOLOCAL", "local"),
  zoneConversion("DATE_LOCALTOUTC", "utc"),
  { name: "DATE_TIMEZONE", arity: [0, 0], purity: "volatile", run: ownTimeZone },
  { name: "DATE_TIMEZONES", arity: [0, 0], run: allTimeZones },
];
