import { internName, isArray, type MutableObject, type Value, type ValueObject } from "../values/value.ts";
import { placeFor, storeAt } from "./attribute-stores.ts";
import {
  checkDepth,
  COMPACT_ARRAY,
  DOUBLE,
  LONG_STRING,
  malformed,
  SHORT_STRING,
  SMALL_INTEGER,
  UNSIGNED,
} from "./format.ts";
import { readVarint } from "./numbers.ts";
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
}

class PageReader extends Reader {
  readonly #attributes: Attribute[] = [];

  readPage(bytes: Uint8Array): Value[] {
    this.open(bytes);
    try {
      return this.#readAll();
    } finally {
      this.open();
      this.attributeNames = [];
      this.#attributes.length = 0;
    }
  }

  #readAll(): Value[] {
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
      });
    }
    const values: Value[] = [];
    for (let i = 1; i < count; i++) values.push(this.read(0, 0));
    this.leaveCompact(end);
    return values;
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
    if (attribute === undefined) return { name: this.readName(), place: -1, sharingMisses: 0 };
    this.at = at + (isSmall ? 1 : 2);
    return attribute;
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
