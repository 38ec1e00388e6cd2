import { isArray, type Value } from "../values/value.ts";
import { COMPACT_ARRAY, malformed } from "./format.ts";
import { readVarint } from "./numbers.ts";
import { Reader } from "./reader.ts";

/** The values of a page that `PageWriter` wrote. */
export function readPage(bytes: Uint8Array): Value[] {
  return new PageReader(bytes).readAll();
}

class PageReader extends Reader {
  readAll(): Value[] {
    if (this.bytes[this.skip(1)] !== COMPACT_ARRAY) throw malformed("this is not a page", 0);
    const end = this.enterCompact();
    if (end !== this.bytes.length) throw malformed("more bytes follow the page", end);
    const count = readVarint(this.bytes, end - 1, -1);
    const table = this.read(0, 0);
    if (count === 0 || !isArray(table) || !table.every((name) => typeof name === "string")) {
      throw malformed("the page has no table of attribute names", 0);
    }
    this.attributeNames = table;
    const values: Value[] = [];
    for (let i = 1; i < count; i++) values.push(this.read(0, 0));
    this.leaveCompact(end);
    return values;
  }

  protected readOther(start: number): never {
    throw malformed("a page holds only JSON values in the compact form", start);
  }
}
