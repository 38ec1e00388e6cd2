import { badParameter } from "../values/errors.ts";
import { describeValue } from "../values/value.ts";

/** Above this, `setTimeout` would fire at once. */
const MAX_NUMBER = 2 ** 31 - 1;

export function positiveInteger(name: string, value: number): number {
  if (Number.isInteger(value) && value > 0 && value <= MAX_NUMBER) return value;
  throw badParameter(`${name} must be a whole number from 1 to ${MAX_NUMBER}, not ${describeValue(value)}`);
}

export function collectionNames(names: unknown): string[] {
  if (Array.isArray(names) && names.length > 0 && names.every((name) => typeof name === "string"))
    return [...new Set(names)];
  throw badParameter(`collections must be a list of names such as ["notes"], not ${describeValue(names)}`);
}
