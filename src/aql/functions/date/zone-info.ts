import type { ValueObject } from "../../../values/value.ts";
import { DAY, SECOND, startOfDay, YEAR } from "./calendar.ts";
import type { TimeZone } from "./time-zone.ts";

/** `Intl` lists no transitions, so they are searched for, in steps shorter than any offset has lasted. */
const SEARCH_STEP = 6 * DAY;
const BEFORE_ALL_TRANSITIONS = startOfDay(1840, 1, 1);
/** From here on a zone changes either every year or never. */
const AFTER_ALL_IRREGULAR_TRANSITIONS = startOfDay(2090, 1, 1);

/** `Intl` gives a zone's abbreviation only in a locale of the region that uses it. */
const NAMING_LOCALES = ["en-US", "en-GB", "en-CA", "en-AU", "en-IE", "en-ZA", "en-IN", "en-HK", "id"];
/** The abbreviations of the tz database that none of those locales has, by how the long name starts. */
const FURTHER_ABBREVIATIONS: Readonly<Record<string, readonly [standard: string, summer: string]>> = {
  Chamorro: ["ChST", "ChST"],
  China: ["CST", "CDT"],
  Cuba: ["CST", "CDT"],
  Israel: ["IST", "IDT"],
  Japan: ["JST", "JDT"],
  Korean: ["KST", "KDT"],
  Mexican: ["MST", "MDT"],
  Moscow: ["MSK", "MSD"],
  Pakistan: ["PKT", "PKST"],
  Philippine: ["PST", "PDT"],
  Taipei: ["CST", "CDT"],
  Taiwan: ["CST", "CDT"],
};

/** The time from `begin` up to `end` in which a zone keeps one offset. Either may be infinite. */
interface Period {
  readonly begin: number;
  readonly end: number;
  readonly info: ValueObject;
}

const knownPeriods = new WeakMap<TimeZone, Period[]>();

/** The nearest change of offset in that direction, as the first millisecond of the later offset. */
function findTransition(zone: TimeZone, timestamp: number, direction: 1 | -1): number {
  const offset = zone.lookUpOffset(timestamp);
  const horizon = Math.max(timestamp, AFTER_ALL_IRREGULAR_TRANSITIONS) + YEAR;
  let same = Math.max(timestamp, BEFORE_ALL_TRANSITIONS);
  let other = same + direction * SEARCH_STEP;
  while (zone.lookUpOffset(other) === offset) {
    if (other < BEFORE_ALL_TRANSITIONS || other > horizon) return direction * Infinity;
    same = other < timestamp - YEAR ? Math.min(other, AFTER_ALL_IRREGULAR_TRANSITIONS) : other;
    other = same + direction * SEARCH_STEP;
  }
  while (Math.abs(other - same) > 1) {
    const middle = Math.floor((same + other) / 2);
    if (zone.lookUpOffset(middle) === offset) same = middle;
    else other = middle;
  }
  return Math.max(same, other);
}

function zoneName(zone: TimeZone, timestamp: number, locale: string, timeZoneName: "short" | "long"): string {
  const parts = new Intl.DateTimeFormat(locale, { timeZone: zone.name, timeZoneName }).formatToParts(
    timestamp,
  );
  return parts.find(({ type }) => type === "timeZoneName")?.value ?? "";
}

/** Falls back on the form that the tz database has for zones without letters, such as "+0545" or "-03". */
function abbreviation(zone: TimeZone, timestamp: number, isSummerTime: boolean): string {
  for (const locale of NAMING_LOCALES) {
    const name = zoneName(zone, timestamp, locale, "short");
    if (/^[A-Z]+$/.test(name)) return name;
  }
  const [region = ""] = zoneName(zone, timestamp, "en-US", "long").split(" ");
  const offset = zone.lookUpOffset(timestamp);
  const digits = new Date(Math.abs(offset))
    .toISOString()
    .slice(11, 16)
    .replace(/:(?:00)?/, "");
  return FURTHER_ABBREVIATIONS[region]?.[isSummerTime ? 1 : 0] ?? (offset < 0 ? "-" : "+") + digits;
}

function findPeriod(zone: TimeZone, timestamp: number): Period {
  const [begin, end] = [findTransition(zone, timestamp, -1), findTransition(zone, timestamp, 1)];
  const offset = zone.lookUpOffset(timestamp);
  // `Intl` does not tell summer time either: it is a period of under a year that is ahead of both neighbours.
  const dst = end - begin < YEAR && offset > Math.max(zone.lookUpOffset(begin - 1), zone.lookUpOffset(end));
  const show = (edge: number): string | null => (Number.isFinite(edge) ? new Date(edge).toISOString() : null);
  const name = abbreviation(zone, timestamp, dst);
  return { begin, end, info: { name, begin: show(begin), end: show(end), dst, offset: offset / SECOND } };
}

/** The `zoneInfo` object of `DATE_UTCTOLOCAL` and `DATE_LOCALTOUTC`. */
export function describeZone(zone: TimeZone, timestamp: number): ValueObject {
  const periods = knownPeriods.get(zone) ?? [];
  const known = periods.find(({ begin, end }) => begin <= timestamp && timestamp < end);
  if (known) return known.info;
  const period = findPeriod(zone, timestamp);
  knownPeriods.set(zone, [period, ...periods.slice(0, 255)]);
  return period.info;
}
