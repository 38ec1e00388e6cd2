import { toArray, toBool, toNumber } from "../../values/casts.ts";
import { isValidKey } from "../../values/keys.ts";
import { isArray, isObject, typeName, type Value } from "../../values/value.ts";
import type { AqlFunction } from "./definition.ts";
import { textOf } from "./string/text-of.ts";

function ofAnyValue(name: string, convert: (value: Value) => Value, ...aliases: string[]): AqlFunction {
  return { name, aliases, arity: [1, 1], run: (_context, value) => convert(value) };
}

export const typeFunctions: readonly AqlFunction[] = [
  ofAnyValue("TO_BOOL", toBool),
  ofAnyValue("TO_NUMBER", toNumber),
  { name: "TO_STRING", arity: [1, 1], run: textOf },
  ofAnyValue("TO_ARRAY", toArray, "TO_LIST"),
  ofAnyValue("IS_NULL", (value) => value === null),
  ofAnyValue("IS_BOOL", (value) => typeof value === "boolean"),
  ofAnyValue("IS_NUMBER", (value) => typeof value === "number"),
  ofAnyValue("IS_STRING", (value) => typeof value === "string"),
  ofAnyValue("IS_ARRAY", isArray, "IS_LIST"),
  ofAnyValue("IS_OBJECT", isObject, "IS_DOCUMENT"),
  ofAnyValue("IS_KEY", isValidKey),
  ofAnyValue("TYPENAME", typeName),
];
