import { getPath, type StoredDocument } from "../values/value.ts";
import { parseField } from "./fields.ts";
import type { IndexDefinition } from "./index.ts";

const paths = new WeakMap<IndexDefinition, readonly string[]>();

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:\.(\d+))?)?)?(Z|[+-]\d\d:\d\d)?$/;

/** Stricter than `Date.parse`, which reads "item 1" as a date: a wrong guess would delete a document. */
function parseDate(text: string): number | undefined {
  const match = ISO_DATE.exec(text);
  if (!match) return undefined;
  const [, day, time = "00:00", seconds = "00", fraction = "", zone = "Z"] = match;
  const moment = Date.parse(`${day}T${time}:${seconds}.${fraction.padEnd(3, "0").slice(0, 3)}${zone}`);
  // Some engines roll 30 February over into March.
  const isRealDay = !Number.isNaN(moment) && new Date(`${day}`).toISOString().startsWith(`${day}`);
  return isRealDay ? moment : undefined;
}

/**
 * When a ttl index lets a document expire, in milliseconds since 1970. Undefined means never: the
 * attribute is neither a number of seconds nor an ISO 8601 date, which is UTC unless it has an offset.
 */
export function expiryTime(definition: IndexDefinition, document: StoredDocument): number | undefined {
  let path = paths.get(definition);
  if (!path) paths.set(definition, (path = parseField(definition.fields[0] as string).path));
  const value = getPath(document, path);
  const start =
    typeof value === "number" ? value * 1000 : typeof value === "string" ? parseDate(value) : undefined;
  return start === undefined ? undefined : start + (definition.expireAfter ?? 0) * 1000;
}
