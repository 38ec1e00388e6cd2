import { parseSchema, schemaViolation, type CollectionSchema } from "../../store/schema.ts";
import { badParameter } from "../../values/errors.ts";
import { isObject, type Value, type ValueObject } from "../../values/value.ts";
import { describeArgument, onObject } from "./arguments.ts";
import type { AqlFunction, FunctionContext } from "./definition.ts";

/** A query mostly checks many documents against one definition. */
const parsedSchemas = new WeakMap<ValueObject, CollectionSchema | null>();

function validateAgainst(_context: FunctionContext, document: ValueObject, definition: Value): Value {
  if (definition === null) return { valid: true };
  if (!isObject(definition)) {
    throw badParameter(
      `SCHEMA_VALIDATE() expected a schema object or null, but got ${describeArgument(definition)}`,
    );
  }
  if (!parsedSchemas.has(definition)) parsedSchemas.set(definition, parseSchema(definition));
  const schema = parsedSchemas.get(definition);
  const violation = schema && schemaViolation(schema, document);
  return violation ? { valid: false, errorMessage: schema.message || violation } : { valid: true };
}

export const schemaValidate: AqlFunction = {
  name: "SCHEMA_VALIDATE",
  arity: [2, 2],
  run: onObject(validateAgainst),
};
