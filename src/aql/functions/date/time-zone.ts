import { memoize } from "../string/memoize.ts";
import { DAY, timeOfDay } from "./calendar.ts";

const OFFSET = /GMT([+\-−])(\d+):(\d+)(?::(\d+))?/;

/** An IANA time zone. A local time is the timestamp at which clocks in UTC show the same. */
export class TimeZone {
  readonly name: string;
  readonly #formatter: Intl.DateTimeFormat;
  /** Asking `Intl` is slow, and dates cluster. */
  readonly #offsetOnDay = memoize(20_000, (day: number): number => this.lookUpOffset(day * DAY));

  /** Throws a `RangeError` if the zone is unknown. */
  constructor(name: string) {
    this.name = name;
    this.#formatter = new Intl.DateTimeFormat("en-US", {
      timeZone: name,
      timeZoneName: "longOffset",
      weekday: "narrow",
    });
  }

  /** How many milliseconds the zone's clocks are ahead of UTC, straight from `Intl`. */
  lookUpOffset(timestamp: number): number {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      OFFSET.exec(this.#formatter.format(timestamp)) ?? [];
    const distance = timeOfDay(Number(hours), Number(minutes), Number(seconds), 0);
    return sign === "+" ? distance : 0 - distance;
  }

  offsetAt(timestamp: number): number {
    const day = Math.floor(timestamp / DAY);
    const offset = this.#offsetOnDay(day);
    return offset === this.#offsetOnDay(day + 1) ? offset : this.lookUpOffset(timestamp);
  }

  toLocal(timestamp: number): number {
    return timestamp + this.offsetAt(timestamp);
  }

  /** A time that the clocks skip or show twice is read with the offset from before the change. */
  toUtc(local: number): number {
    const byOldOffset = local - this.offsetAt(local - DAY);
    if (this.toLocal(byOldOffset) === local) return byOldOffset;
    const byNewOffset = local - this.offsetAt(local + DAY);
    return this.toLocal(byNewOffset) === local ? byNewOffset : byOldOffset;
  }
}

/** The zone of that name, or undefined if there is none. */
export const findTimeZone = memoize(64, (name: string): TimeZone | undefined => {
  // Only some engines take an offset such as "+01:00" for a zone, and ArangoDB does not.
  if (!/^[A-Za-z]/.test(name)) return undefined;
  try {
    return new TimeZone(name);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
});
