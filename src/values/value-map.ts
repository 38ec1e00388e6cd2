import { isArray, type Value, type ValueArray, type ValueObject } from "./value.ts";

/** A text that two values share exactly when they are equal in AQL. */
function fingerprint(value: Value): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (isArray(value)) {
    const length = value.findLastIndex((element) => element !== null) + 1;
    return `[${value.slice(0, length).map(fingerprint).join()}]`;
  }
  const names = Object.keys(value).filter((name) => value[name] !== null);
  const members = names.sort().map((name) => `${JSON.stringify(name)}:${fingerprint(value[name] ?? null)}`);
  return `{${members.join()}}`;
}

function isCompound(value: Value): value is ValueArray | ValueObject {
  return typeof value === "object" && value !== null;
}

/** A map whose keys are compared by AQL equality. It iterates in insertion order. */
export class ValueMap<T> {
  readonly #entries = new Map<Value, T>();
  /** Of equal arrays or objects, the first stands for them all in `#entries`. */
  #representatives: Map<string, Value> | undefined;

  get size(): number {
    return this.#entries.size;
  }

  get(key: Value): T | undefined {
    return this.#entries.get(this.#find(key));
  }

  has(key: Value): boolean {
    return this.#entries.has(this.#find(key));
  }

  set(key: Value, entry: T): void {
    this.#entries.set(isCompound(key) ? this.#intern(key) : key, entry);
  }

  delete(key: Value): boolean {
    const deleted = this.#entries.delete(this.#find(key));
    if (deleted && isCompound(key)) this.#representatives?.delete(fingerprint(key));
    return deleted;
  }

  keys(): IterableIterator<Value> {
    return this.#entries.keys();
  }

  values(): IterableIterator<T> {
    return this.#entries.values();
  }

  entries(): IterableIterator<[Value, T]> {
    return this.#entries.entries();
  }

  #find(key: Value): Value {
    return isCompound(key) ? (this.#representatives?.get(fingerprint(key)) ?? key) : key;
  }

  #intern(key: Value): Value {
    const text = fingerprint(key);
    const known = (this.#representatives ??= new Map<string, Value>()).get(text);
    if (known === undefined) this.#representatives.set(text, key);
    return known ?? key;
  }
}

/** A set whose members are compared by AQL equality. It iterates in insertion order. */
export class ValueSet implements Iterable<Value> {
  readonly #members = new ValueMap<true>();

  constructor(values: Iterable<Value> = []) {
    for (const value of values) this.add(value);
  }

  get size(): number {
    return this.#members.size;
  }

  /** Returns whether the value was new. */
  add(value: Value): boolean {
    const before = this.#members.size;
    this.#members.set(value, true);
    return this.#members.size > before;
  }

  has(value: Value): boolean {
    return this.#members.has(value);
  }

  delete(value: Value): boolean {
    return this.#members.delete(value);
  }

  [Symbol.iterator](): IterableIterator<Value> {
    return this.#members.keys();
  }
}
