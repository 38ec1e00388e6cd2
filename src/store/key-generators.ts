import { ArangoError, ErrorNum } from "../values/errors.ts";
import { randomUuid } from "../values/uuid.ts";
import { describeValue, getAttribute, isObject, type Value } from "../values/value.ts";
import { HybridClock } from "./clock.ts";

export type KeyOptions =
  | { readonly type: "traditional" | "uuid" | "padded"; readonly allowUserKeys: boolean }
  | {
      readonly type: "autoincrement";
      readonly allowUserKeys: boolean;
      readonly increment: number;
      readonly offset: number;
    };

/** The highest key that `autoincrement` has given out or seen. The other generators need no state. */
export interface KeyCounter {
  lastKey: number;
}

const clock = new HybridClock(1_000_000);
let timeDigits = "";

export function generateKey(options: KeyOptions, counter: KeyCounter): string {
  if (options.type === "uuid") return randomUuid();
  if (options.type === "autoincrement") {
    const { offset, increment } = options;
    const steps = counter.lastKey < offset ? 0 : Math.floor((counter.lastKey - offset) / increment) + 1;
    const next = offset + steps * increment;
    if (!Number.isSafeInteger(next)) {
      throw new ArangoError(
        ErrorNum.outOfKeys,
        "the autoincrement generator has run out of keys; pass a _key",
      );
    }
    return String((counter.lastKey = next));
  }
  if (clock.advance()) timeDigits = String(clock.time);
  // Unlike `+`, join makes a flat string, which is smaller and quicker to hash.
  return options.type === "padded"
    ? [clock.time.toString(16).padStart(11, "0"), clock.count.toString(16).padStart(5, "0")].join("")
    : [timeDigits, String(clock.count).padStart(6, "0")].join("");
}

/** Ten more digits for a key made from the clock, since many devices may write in one millisecond. */
export function deviceSuffix({ type }: KeyOptions): string {
  return type === "uuid" ? "" : String(Math.floor(Math.random() * 1e10)).padStart(10, "0");
}

/** Keeps `autoincrement` ahead of the numeric keys that users choose. */
export function noteUserKey(counter: KeyCounter, key: string): void {
  if (/^\d{1,15}$/.test(key)) counter.lastKey = Math.max(counter.lastKey, Number(key));
}

export function parseKeyOptions(input: Value): KeyOptions {
  if (input !== null && !isObject(input))
    throw invalid(`keyOptions must be an object, not ${describeValue(input)}`);
  const type = getAttribute(input, "type") ?? "traditional";
  const allowUserKeys = getAttribute(input, "allowUserKeys") !== false;
  if (type === "traditional" || type === "uuid" || type === "padded") return { type, allowUserKeys };
  if (type !== "autoincrement") {
    throw invalid(
      `unknown key generator ${describeValue(type)}; use traditional, autoincrement, uuid or padded`,
    );
  }
  const increment = wholeNumber(input, "increment", 1, 65_535);
  return { type, allowUserKeys, increment, offset: wholeNumber(input, "offset", 0, Number.MAX_SAFE_INTEGER) };
}

function wholeNumber(options: Value, name: string, least: number, most: number): number {
  const value = getAttribute(options, name) ?? least;
  if (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most) return value;
  throw invalid(
    `keyOptions.${name} must be a whole number from ${least} to ${most}, not ${describeValue(value)}`,
  );
}

function invalid(message: string): ArangoError {
  return new ArangoError(ErrorNum.invalidKeyGenerator, message);
}
