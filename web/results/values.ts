export type JsonObject = Readonly<Record<string, unknown>>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function typeOf(value: unknown): string {
  if (value === null) return "null";
  return Array.isArray(value) ? "array" : typeof value;
}

/** Undefined where the path leads nowhere. Inherited names such as `constructor` are absent. */
export function valueAt(value: unknown, path: readonly string[]): unknown {
  return path.reduce(
    (parent, name) => (isObject(parent) && Object.hasOwn(parent, name) ? parent[name] : undefined),
    value,
  );
}

/** One line of at most about `room` characters. It reads no more of a large value than it shows. */
export function preview(value: unknown, room: number): string {
  if (typeof value === "string")
    return JSON.stringify(value.length > room ? `${value.slice(0, room)}…` : value);
  if (typeof value !== "object" || value === null) return String(value);
  const isArray = Array.isArray(value);
  let text = "";
  for (const [name, member] of isArray ? value.entries() : Object.entries(value)) {
    if (text) text += ", ";
    if (text.length >= room) {
      text += "…";
      break;
    }
    text += (isArray ? "" : `${name}: `) + preview(member, room - text.length - 1);
  }
  return isArray ? `[${text}]` : `{${text}}`;
}
