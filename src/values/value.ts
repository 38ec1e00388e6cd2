/** A JSON value. Values are never changed once they are built, so they can be shared freely. */
export type Value = null | boolean | number | string | ValueArray | ValueObject;
export type ValueArray = readonly Value[];
export interface ValueObject {
  readonly [name: string]: Value;
}
/** An object that is still being built. Fill it with `setAttribute`. */
export type MutableObject = Record<string, Value>;

export interface StoredDocument extends ValueObject {
  readonly _key: string;
  readonly _id: string;
  readonly _rev: string;
}

export interface StoredEdge extends StoredDocument {
  readonly _from: string;
  readonly _to: string;
}

export type TypeName = "null" | "bool" | "number" | "string" | "array" | "object";

/** How deeply arrays and objects may nest, as in ArangoDB. */
export const MAX_DATA_DEPTH = 190;

export const isArray = Array.isArray as (value: unknown) => value is ValueArray;

export function isObject(value: unknown): value is ValueObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function typeName(value: Value): TypeName {
  if (value === null) return "null";
  if (typeof value === "boolean") return "bool";
  if (typeof value === "number") return "number";
  if (typeof value === "string") return "string";
  return isArray(value) ? "array" : "object";
}

/** The attribute, or null if `value` is no object or lacks it. Inherited names such as `toString` are absent. */
export function getAttribute(value: Value, name: string): Value {
  return isObject(value) && Object.hasOwn(value, name) ? (value[name] ?? null) : null;
}

export function getPath(value: Value, path: readonly string[]): Value {
  let current = value;
  for (let i = 0; i < path.length; i++) current = getAttribute(current, path[i] as string);
  return current;
}

/** Assigns an attribute so that `__proto__` is an ordinary name. */
export function setAttribute(object: MutableObject, name: string, value: Value): void {
  if (name === "__proto__") {
    Object.defineProperty(object, name, { value, enumerable: true, writable: true, configurable: true });
  } else {
    object[name] = value;
  }
}

/** The engine's own copy of an attribute name, which it compares by identity. */
export function internName(name: string): string {
  return Object.keys({ [name]: null })[0] ?? name;
}

/** A deep copy, for handing a value to a caller who may change it. */
export function copyValue<T>(value: T): T {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) {
    // In V8 `map` is slower, and its arrays take the slow way through structured clone.
    const elements: unknown[] = value.slice();
    for (let i = 0; i < elements.length; i++)
      if (typeof elements[i] === "object") elements[i] = copyValue(elements[i]);
    return elements as T;
  }
  const copy = { ...value } as MutableObject;
  for (const name of Object.keys(copy)) {
    const member = copy[name];
    if (typeof member === "object" && member !== null) setAttribute(copy, name, copyValue(member));
  }
  return copy as T;
}

/** A value as it appears in an error message: JSON, cut short. */
export function describeValue(value: unknown): string {
  const text = JSON.stringify(value) ?? "nothing";
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}
