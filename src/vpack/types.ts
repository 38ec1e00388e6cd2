// The JavaScript side of the types that JSON lacks.
import { badParameter } from "../values/errors.ts";
import { CUSTOM } from "./format.ts";
import { lengthWidth } from "./layout.ts";

/** The value that is less than every other. */
export const minKey: unique symbol = Symbol.for("zutano.vpack.minKey");
/** The value that is greater than every other. */
export const maxKey: unique symbol = Symbol.for("zutano.vpack.maxKey");

/** What `decode` returns. An integer is a `bigint` only if a number cannot hold it exactly. */
export type VPackValue =
  | null
  | boolean
  | number
  | bigint
  | string
  | Date
  | Uint8Array
  | Decimal
  | Custom
  | typeof minKey
  | typeof maxKey
  | VPackValue[]
  | { [name: string]: VPackValue };

/** Has a whole number written as a double: `encode(new Double(1))`. */
export class Double {
  readonly value: number;

  constructor(value: number) {
    this.value = value;
  }
}

/** A value with a tag that names its logical type: `encode(new Tagged(7, "#ff8800"))`. */
export class Tagged {
  readonly tag: bigint;
  readonly value: unknown;

  constructor(tag: number | bigint, value: unknown) {
    if (!Number.isInteger(typeof tag === "bigint" ? Number(tag) : tag) || tag < 0 || tag >= 2n ** 64n) {
      throw badParameter(`a tag is an integer from 0 to 2^64 - 1, not ${tag}`);
    }
    this.tag = BigInt(tag);
    this.value = value;
  }
}

/** As many as a number prints behind the point before it changes to an exponent. */
const MAX_LEADING_ZEROS = 5;
const DECIMAL_TEXT = /^(-?)(\d+)(?:\.(\d+))?(?:e([+-]?\d+))?$/i;

/** A decimal number of any precision, stored as packed BCD: `new Decimal("0.1000000000000000000001")`. */
export class Decimal {
  readonly isNegative: boolean;
  /** The significant digits, without zeros at either end; "0" for zero. */
  readonly digits: string;
  /** The power of ten by which `digits` is multiplied. */
  readonly exponent: number;

  constructor(text: string) {
    const [, sign, whole, fraction = "", exponent = "0"] = DECIMAL_TEXT.exec(text) ?? [];
    if (whole === undefined) throw badParameter(`"${text}" is not a decimal number such as "-12.5e3"`);
    const digits = (whole + fraction).replace(/^0+/, "");
    let length = digits.length;
    while (digits[length - 1] === "0") length--;
    this.isNegative = sign === "-" && length > 0;
    this.digits = digits.slice(0, length) || "0";
    this.exponent = length === 0 ? 0 : Number(exponent) - fraction.length + digits.length - length;
  }

  /** The exact value, as a JSON number. */
  toString(): string {
    const { digits, exponent } = this;
    const sign = this.isNegative ? "-" : "";
    if (exponent === 0) return sign + digits;
    if (exponent > 0 || -exponent > digits.length + MAX_LEADING_ZEROS) return `${sign}${digits}e${exponent}`;
    const padded = digits.padStart(1 - exponent, "0");
    return `${sign}${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
  }
}

/** A value of an application's own type, from 0xf0 to 0xff: `new Custom(0xf4, Uint8Array.of(1, 2, 3))`. */
export class Custom {
  readonly typeByte: number;
  readonly payload: Uint8Array;

  constructor(typeByte: number, payload: Uint8Array) {
    if (!Number.isInteger(typeByte) || typeByte < CUSTOM || typeByte > 0xff) {
      throw badParameter(`a custom type is a byte from 0xf0 to 0xff, not ${typeByte}`);
    }
    const width = lengthWidth(typeByte);
    const size = width === 0 ? 1 << (typeByte - CUSTOM) : 256 ** width - 1;
    if (width === 0 ? payload.length !== size : payload.length > size) {
      const allowed = `${width === 0 ? "exactly" : "at most"} ${size}`;
      throw badParameter(
        `custom type 0x${typeByte.toString(16)} holds ${allowed} bytes, not ${payload.length}`,
      );
    }
    this.typeByte = typeByte;
    this.payload = payload;
  }
}
