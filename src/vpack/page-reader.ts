import { internName, isArray, type MutableObject, type Value, type ValueObject } from "../values/value.ts";
import { placeFor, storeAt } from "./attribute-stores.ts";
import {
  checkDepth,
  COMPACT_ARRAY,
  COMPACT_OBJECT,
  DOUBLE,
  LONG_STRING,
  malformed,
  SHORT_STRING,
  SIGNED,
  SMALL_INTEGER,
  UNSIGNED,
} from "./format.ts";
import { readUnsigned, readVarint } from "./numbers.ts";
import { inFastShape, Reader } from "./reader.ts";
import { MAX_SHARED_SIZE, readSharedText, sharedTextMisses } from "./shared-text.ts";
import { readText } from "./text.ts";

/** In a page of this many values, the names are taken to be frequent ones. */
const MANY_VALUES = 32;
/** An attribute's strings are no longer looked up for sharing once this many more were new than were known. */
const MAX_SHARING_MISSES = 24;

interface Attribute {
  readonly name: string;
  readonly place: number;
  sharingMisses: number;
  /** While skimming. */
  isWanted: boolean;
}

class PageReader extends Reader {
  readonly #attributes: Attribute[] = [];

  readPage(bytes: Uint8Array): Value[] {
    return this.#within(bytes, (count, end) => {
      const values: Value[] = [];
      for (let i = 0; i < count; i++) values.push(this.read(0, 0));
      this.leaveCompact(end);
      return values;
    });
  }

  skimPage(bytes: Uint8Array, names: readonly string[]): Value[] {
    return this.#within(bytes, (count) => {
      let wanted = 0;
      for (const attribute of this.#attributes)
        if ((attribute.isWanted = names.includes(attribute.name))) wanted++;
      const values: Value[] = [];
      for (let i = 0; i < count; i++)
        values.push(bytes[this.at] === COMPACT_OBJECT ? this.#skimObject(wanted) : this.read(0, 0));
      return values;
    });
  }

  readPageValue(bytes: Uint8Array, position: number): Value {
    return this.#within(bytes, () => {
      for (let i = 0; i < position; i++) this.#skipValue();
      return this.read(0, 0);
    });
  }

  /** Calls `read` at the first of `count` values. */
  #within<T>(bytes: Uint8Array, read: (count: number, end: number) => T): T {
    this.open(bytes);
    try {
      return read(this.#enterPage(), bytes.length);
    } finally {
      this.open();
      this.attributeNames = [];
      this.#attributes.length = 0;
    }
  }

  #enterPage(): number {
    if (this.bytes[this.skip(1)] !== COMPACT_ARRAY) throw malformed("this is not a page", 0);
    const end = this.enterCompact();
    if (end !== this.bytes.length) throw malformed("more bytes follow the page", end);
    const count = readVarint(this.bytes, end - 1, -1);
    const table = this.read(0, 0);
    if (count === 0 || !isArray(table) || !table.every((name) => typeof name === "string")) {
      throw malformed("the page has no table of attribute names", 0);
    }
    this.attributeNames = table;
    for (const name of table) {
      this.#attributes.push({
        name: internName(name),
        place: placeFor(name, count > MANY_VALUES),
        sharingMisses: 0,
        isWanted: false,
      });
    }
    return count - 1;
  }

  #skimObject(wanted: number): ValueObject {
    this.skip(1);
    const end = this.enterCompact();
    const object: MutableObject = {};
    for (let left = readVarint(this.bytes, end - 1, -1); left > 0 && wanted > 0; left--) {
      const { isWanted, place, name } = this.#readKey();
      if (isWanted) {
        storeAt(place, object, name, this.read(0, 1));
        wanted--;
      } else this.#skipValue();
    }
    this.at = end;
    return object;
  }

  #skipValue(): void {
    const type = this.bytes[this.skip(1)] as number;
    if (type === LONG_STRING) this.skip(readUnsigned(this.bytes, this.skip(8), 8));
    else if (type >= SHORT_STRING) this.skip(type - SHORT_STRING);
    else if (type >= SIGNED && type < SMALL_INTEGER) this.skip((type & 7) + 1);
    else if (type === DOUBLE) this.skip(8);
    else if (type === COMPACT_OBJECT || type === COMPACT_ARRAY) this.at = this.enterCompact();
  }

  /** Does without a call for what most attributes are: a key of one or two bytes, and a string or a double. */
  protected override readAttributes(count: number, top: number, depth: number): ValueObject {
    checkDepth(depth);
    const { bytes } = this;
    const object: MutableObject = {};
    for (let i = 0; i < count; i++) {
      const attribute = this.#readKey();
      const at = this.at;
      const type = bytes[at] as number;
      let value: Value;
      if (type >= SHORT_STRING && type < LONG_STRING && at + 1 + type - SHORT_STRING <= bytes.length) {
        this.at = at + 1 + type - SHORT_STRING;
        value = this.#readString(attribute, at + 1, type - SHORT_STRING);
      } else if (type === DOUBLE && at + 9 <= bytes.length) {
        this.at = at + 9;
        value = this.view.getFloat64(at + 1, true);
      } else {
        value = this.read(top, depth + 1);
      }
      storeAt(attribute.place, object, attribute.name, value);
    }
    return inFastShape(object, count);
  }

  protected readOther(start: number): never {
    throw malformed("a page holds only JSON values in the compact form", start);
  }

  #readKey(): Attribute {
    const { bytes, at } = this;
    const type = bytes[at] as number;
    const isSmall = type >= SMALL_INTEGER && type <= SMALL_INTEGER + 9;
    const attribute =
      this.#attributes[isSmall ? type - SMALL_INTEGER : type === UNSIGNED ? (bytes[at + 1] as number) : -1];
    if (attribute === undefined) return this.#readRareKey();
    this.at = at + (isSmall ? 1 : 2);
    return attribute;
  }

  /** A page's names from the 257th on, or a malformed key. */
  #readRareKey(): Attribute {
    const { bytes, at } = this;
    const name = this.readName();
    const index = (bytes[at] as number) < SHORT_STRING ? readUnsigned(bytes, at + 1, this.at - at - 1) : -1;
    return this.#attributes[index] ?? { name, place: -1, sharingMisses: 0, isWanted: false };
  }

  #readString(attribute: Attribute, start: number, size: number): string {
    if (size > MAX_SHARED_SIZE || attribute.sharingMisses > MAX_SHARING_MISSES)
      return readText(this.bytes, start, start + size);
    const before = sharedTextMisses();
    const text = readSharedText(this.bytes, this.view, start, size);
    attribute.sharingMisses += sharedTextMisses() === before ? -1 : 1;
    return text;
  }
}

/** V8 drops the code that it has optimised for a class when the last instance is gone, so this one stays. */
const reader = new PageReader();

/** The values of a page that `PageWriter` wrote. */
export function readPage(bytes: Uint8Array): Value[] {
  return reader.readPage(bytes);
}

/** Like `readPage`, but each top-level object has only those of its attributes that are among `names`. */
export function skimPage(bytes: Uint8Array, names: readonly string[]): Value[] {
  return reader.skimPage(bytes, names);
}

/** One value of a page, which must have it. */
export function readPageValue(bytes: Uint8Array, position: number): Value {
  return reader.readPageValue(bytes, position);
}
