/** JSON Schema, by a library. The store reaches it only as a `SchemaValidator`, so a bundle can leave it out. */
import { dereference, format, validate, type OutputUnit, type Schema } from "@cfworker/json-schema";
import { messageOf } from "../values/errors.ts";
import { cautiousMatcher } from "../values/regex-matcher.ts";
import { copyValue, type MutableObject, type Value, type ValueObject } from "../values/value.ts";
import {
  malformedSchema,
  readSchema,
  type CollectionSchema,
  type SchemaValidator,
} from "./collection-schema.ts";

export type { CollectionSchema };

/** Says why a value breaks a rule, or nothing if it keeps it. */
type Check = (value: Value) => string | undefined;

const SYSTEM_ATTRIBUTES = new Set(["_key", "_id", "_rev", "_from", "_to"]);

const RULE: Schema = { $ref: "#" };
const RULE_OR_FLAG: Schema = { anyOf: [RULE, { type: "boolean" }] };
const RULES: Schema = { type: "array", minItems: 1, items: RULE };
const RULES_BY_NAME: Schema = { type: "object", additionalProperties: RULE_OR_FLAG };
const NAMES: Schema = { type: "array", items: { type: "string" } };
const TYPE: Schema = { enum: ["null", "boolean", "integer", "number", "string", "array", "object"] };

/** What each keyword takes. The validator trusts its rule, and would misread a malformed one silently. */
const KEYWORDS: readonly (readonly [string, Schema])[] = [
  ["$ref pattern format", { type: "string" }],
  ["minimum maximum", { type: "number" }],
  ["multipleOf", { type: "number", not: { maximum: 0 } }],
  ["exclusiveMinimum exclusiveMaximum uniqueItems", { type: "boolean" }],
  ["minLength maxLength minItems maxItems minProperties maxProperties", { type: "integer", minimum: 0 }],
  ["type", { anyOf: [TYPE, { type: "array", items: TYPE }] }],
  ["enum", { type: "array" }],
  ["required", NAMES],
  ["not", RULE],
  ["allOf anyOf oneOf", RULES],
  ["items", { anyOf: [RULE_OR_FLAG, RULES] }],
  ["additionalItems additionalProperties", RULE_OR_FLAG],
  ["properties patternProperties definitions", RULES_BY_NAME],
  ["dependencies", { type: "object", additionalProperties: { anyOf: [RULE, NAMES] } }],
];

const checks = new WeakMap<CollectionSchema, Check>();
let checkRule: Check | undefined;

/** Reads a schema definition, and checks its rule too. */
export function parseSchema(input: Value): CollectionSchema | null {
  const schema = readSchema(input);
  if (schema) compiled(schema);
  return schema;
}

function compiled(schema: CollectionSchema): Check {
  let check = checks.get(schema);
  if (!check) checks.set(schema, (check = compileUserRule(schema.rule)));
  return check;
}

/** Why the document's non-system attributes break the rule, whatever the schema's level. */
export function schemaViolation(schema: CollectionSchema, document: ValueObject): string | undefined {
  const check = compiled(schema);
  const own: MutableObject = { ...document };
  for (const name of SYSTEM_ATTRIBUTES) delete own[name];
  try {
    return check(own);
  } catch (error) {
    // Such as a rule that refers to itself without end.
    return `the rule cannot be applied to it: ${messageOf(error)}`;
  }
}

export const schemaValidator: SchemaValidator = { checkRule: compiled, violation: schemaViolation };

function compileUserRule(rule: ValueObject): Check {
  checkRule ??= compile({
    type: "object",
    properties: Object.fromEntries(
      KEYWORDS.flatMap(([names, shape]) => names.split(" ").map((name) => [name, shape])),
    ),
  });
  try {
    const problem = checkRule(rule);
    if (problem !== undefined) throw new Error(problem);
    return compile(rule);
  } catch (error) {
    throw malformedSchema(`has a rule that is not a JSON Schema of draft 4: ${messageOf(error)}`);
  }
}

function compile(rule: Schema): Check {
  // The library writes into the rule that it is given.
  const root = copyValue(rule);
  const parts = dereference(root);
  for (const part of Object.values(parts)) {
    if (typeof part === "boolean") continue;
    if (typeof part.$ref === "string" && parts[part.__absolute_ref__ ?? part.$ref] === undefined) {
      throw new Error(`$ref "${part.$ref}" names no part of the rule, and remote schemas are not loaded`);
    }
    if (typeof part.pattern === "string") setPattern(part, toUnicodePattern(part.pattern));
    part.patternProperties &&= Object.fromEntries(
      Object.entries(part.patternProperties).map(([pattern, member]) => [toUnicodePattern(pattern), member]),
    );
  }
  return (value) => {
    const { errors } = validate(value, root, "4", parts);
    // The innermost error is the most precise, but that of a `false` rule says less than the one around it.
    const depthOf = ({ keyword, instanceLocation }: OutputUnit): number =>
      keyword === "false" ? 0 : instanceLocation.split("/").length;
    const cause = errors.sort((a, b) => depthOf(a) - depthOf(b)).at(-1);
    return cause && `at ${decodeURI(cause.instanceLocation.slice(1)) || "the top level"}: ${cause.error}`;
  };
}

/** The library takes a matcher of ours only as a format, so a risky pattern becomes one. */
function setPattern(part: Schema, pattern: string): void {
  const matcher = cautiousMatcher(new RegExp(pattern, "u"));
  part.pattern = matcher ? "" : pattern;
  if (!matcher) return;
  const name = `/${pattern}/`;
  format[name] = (text) => matcher(text, 0) !== undefined;
  part.allOf = [...(part.allOf ?? []), { format: name }];
}

/** The library matches with the `u` flag, which forbids needless escapes such as `\-`. Throws if invalid. */
function toUnicodePattern(pattern: string): string {
  const rewritten = pattern.replace(/\\(.)/gs, (escape, character: string) =>
    /[ !"#%&',\-:;<=>@_`~]/.test(character) ? `\\x${character.charCodeAt(0).toString(16)}` : escape,
  );
  return new RegExp(rewritten, "u").source;
}
