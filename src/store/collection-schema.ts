import { ArangoError, ErrorNum } from "../values/errors.ts";
import { describeValue, isObject, type Value, type ValueObject } from "../values/value.ts";

const LEVELS = ["none", "new", "moderate", "strict"] as const;

export type SchemaLevel = (typeof LEVELS)[number];

/** The `schema` property of a collection. */
export type CollectionSchema = {
  readonly type: "json";
  /** A JSON Schema, draft 4. */
  readonly rule: ValueObject;
  readonly level: SchemaLevel;
  /** What to say when a document is refused; empty if none was given. */
  readonly message: string;
};

export interface SchemaValidator {
  /** Throws if the schema's rule is no JSON Schema. */
  checkRule(schema: CollectionSchema): void;
  /** Where and why a document breaks the rule, if it does. */
  violation(schema: CollectionSchema, document: ValueObject): string | undefined;
}

/** Reads a schema definition and fills in its defaults. `null` and `{}` mean no schema. */
export function readSchema(input: Value): CollectionSchema | null {
  if (input === null) return null;
  if (!isObject(input)) throw malformedSchema(`must be an object or null, not ${describeValue(input)}`);
  if (Object.keys(input).length === 0) return null;
  const { rule, type } = input;
  const level = LEVELS.find((name) => name === (input.level ?? "strict"));
  const message = input.message ?? "";
  if (!isObject(rule)) throw malformedSchema("needs a JSON Schema object in its attribute 'rule'");
  if (!level) throw malformedSchema(`has the level ${describeValue(input.level)}; use ${LEVELS.join(", ")}`);
  if (typeof message !== "string") throw malformedSchema("has a 'message' that is not a string");
  if ((type ?? "json") !== "json") throw malformedSchema(`has the type ${describeValue(type)}; use "json"`);
  return { type: "json", rule, level, message };
}

export function malformedSchema(problem: string): ArangoError {
  return new ArangoError(ErrorNum.validationBadParameter, `the schema ${problem}`);
}
