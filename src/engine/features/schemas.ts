import { schemaValidate } from "../../aql/functions/schema-validate.ts";
import { schemaValidator } from "../../store/schema.ts";
import type { EngineFeature } from "./feature.ts";

/** The validation of documents against a collection's schema, and `SCHEMA_VALIDATE()`. */
export const schemas: EngineFeature = {
  name: "schemas",
  functions: [schemaValidate],
  store: { schemas: schemaValidator },
};
