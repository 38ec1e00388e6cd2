import { badParameter } from "../values/errors.ts";
import { describeValue, isArray, isObject } from "../values/value.ts";

type Rule = readonly [expected: string, holds: (value: unknown) => boolean];

function oneOf(...choices: readonly string[]): Rule {
  return [choices.map(describeValue).join(" or "), (value) => choices.includes(value as string)];
}

const NAME: Rule = ["a name", (value) => typeof value === "string" && value !== ""];
const COUNT: Rule = [
  "a whole number from 1",
  (value) => Number.isSafeInteger(value) && (value as number) > 0,
];
const [TYPES, isType] = oneOf("string", "number", "boolean", "json");

export const IMPORT_RULES: Readonly<Record<string, Rule>> = {
  collection: NAME,
  format: oneOf("csv", "tsv", "json", "jsonl", "geojson"),
  encoding: NAME,
  delimiter: [
    "one character, and no quote",
    (value) => typeof value === "string" && /^[^"\r\n]$/.test(value),
  ],
  decimalSeparator: oneOf(".", ","),
  headerLine: COUNT,
  columns: ["a list of names", (value) => isArray(value) && value.length > 0 && value.every(NAME[1])],
  types: [`${TYPES} for each column`, (value) => isObject(value) && Object.values(value).every(isType)],
  key: NAME,
  from: NAME,
  to: NAME,
  fromPrefix: NAME,
  toPrefix: NAME,
  onDuplicate: oneOf("error", "update", "replace", "ignore"),
  onError: oneOf("abort", "skip"),
  maxBytes: COUNT,
};

export const RESTORE_RULES: Readonly<Record<string, Rule>> = {
  overwrite: ["true or false", (value) => typeof value === "boolean"],
  version: ["a whole number from 0", (value) => value === 0 || COUNT[1](value)],
  maxBytes: COUNT,
};

/** Refuses a misspelt option too, since ignoring it would store other documents than were asked for. */
export function checkOptions(options: object, rules: Readonly<Record<string, Rule>>): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || name === "signal" || name === "onProgress") continue;
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (!rule)
      throw badParameter(`unknown option ${describeValue(name)}; use ${Object.keys(rules).join(", ")}`);
    if (!rule[1](value))
      throw badParameter(`the ${name} option must be ${rule[0]}, not ${describeValue(value)}`);
  }
}
