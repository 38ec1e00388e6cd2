import { toInteger } from "../../../values/casts.ts";
import { ErrorNum } from "../../../values/errors.ts";
import { randomUuid } from "../../../values/uuid.ts";
import { isArray, type Value, type ValueArray } from "../../../values/value.ts";
import { wrongArgument, wrongArgumentError } from "../arguments.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";
import { reserveText } from "./reserve.ts";
import { toUtf8 } from "./encoding.ts";
import { textOf } from "./text-of.ts";

const MAX_REPEAT_BYTES = 16 * 1024 * 1024;
const MAX_TOKEN_LENGTH = 65_536;
const TOKEN_ALPHABET = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

/** Leaves out nulls. A lone array stands for its elements. */
function join(context: FunctionContext, separator: string, values: ValueArray): string {
  const parts = values.length === 1 && isArray(values[0]) ? values[0] : values;
  let joined: string | undefined;
  for (const part of parts) {
    if (part === null) continue;
    const text = textOf(context, part);
    if (joined !== undefined) reserveText(context, joined.length + separator.length + text.length);
    joined = joined === undefined ? text : joined + separator + text;
  }
  return joined ?? "";
}

function repeat(context: FunctionContext, value: Value, count: Value, separator: Value = null): Value {
  const times = toInteger(count);
  if (times < 0) return wrongArgument(context, "a count of 0 or more", count);
  const [text, between] = [textOf(context, value), textOf(context, separator)];
  if (times === 0) return "";
  const bytes = toUtf8(text).length * times + toUtf8(between).length * (times - 1);
  if (bytes > MAX_REPEAT_BYTES) {
    return context.warn(
      ErrorNum.resourceLimit,
      "the result would be larger than 16 MB; repeat it less often",
    );
  }
  reserveText(context, bytes);
  return (text + between).repeat(times - 1) + text;
}

function randomToken(_context: FunctionContext, size: Value): string {
  const length = toInteger(size);
  if (length < 0 || length > MAX_TOKEN_LENGTH) {
    throw wrongArgumentError("RANDOM_TOKEN", `a length from 0 to ${MAX_TOKEN_LENGTH}`, length);
  }
  let token = "";
  while (token.length < length) {
    // Six bits pick a character. The two values past the alphabet add nothing, so that none is favoured.
    for (const byte of crypto.getRandomValues(new Uint8Array(length - token.length))) {
      token += TOKEN_ALPHABET.charAt(byte & 63);
    }
  }
  return token;
}

export const buildingFunctions: readonly AqlFunction[] = [
  { name: "CONCAT", arity: [1, Infinity], run: (context, ...values) => join(context, "", values) },
  {
    name: "CONCAT_SEPARATOR",
    arity: [2, Infinity],
    run: (context, separator, ...values) => join(context, textOf(context, separator), values),
  },
  { name: "REPEAT", arity: [2, 3], run: repeat },
  { name: "LOWER", arity: [1, 1], run: (context, value) => textOf(context, value).toLowerCase() },
  { name: "UPPER", arity: [1, 1], run: (context, value) => textOf(context, value).toUpperCase() },
  { name: "RANDOM_TOKEN", arity: [1, 1], purity: "volatile", run: randomToken },
  { name: "UUID", arity: [0, 0], purity: "volatile", run: () => randomUuid() },
];
