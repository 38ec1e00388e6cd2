import { badParameter } from "../values/errors.ts";
import { viewBytes, type Bytes } from "./scalars.ts";
import { Slice } from "./slice.ts";

/**
 * Shows any bytes, valid or not, as lines of hexadecimal pairs.
 *
 * @example
 * hexDump(encode([1, 2, 3])); // "02 05 31 32 33"
 */
export function hexDump(source: Slice | Bytes, options: { readonly bytesPerLine?: number } = {}): string {
  const { bytesPerLine = 16 } = options;
  if (!Number.isInteger(bytesPerLine) || bytesPerLine < 1) {
    throw badParameter(`bytesPerLine is a positive integer, not ${bytesPerLine}`);
  }
  const bytes = source instanceof Slice ? source.bytes : viewBytes(source);
  const lines: string[] = [];
  for (let at = 0; at < bytes.length; at += bytesPerLine) {
    lines.push(
      Array.from(bytes.subarray(at, at + bytesPerLine), (byte) => byte.toString(16).padStart(2, "0")).join(
        " ",
      ),
    );
  }
  return lines.join("\n");
}
