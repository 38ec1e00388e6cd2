import type { FunctionContext } from "../../../src/aql/functions/definition.ts";
import { WHOLE_ENGINE } from "../../../src/engine/features/all.ts";
import type { DatabaseAccess } from "../../../src/store/access.ts";
import { ArangoError, ErrorNum } from "../../../src/values/errors.ts";
import type { Value } from "../../../src/values/value.ts";

export interface Outcome {
  readonly result: Value;
  /** The error number of each warning. */
  readonly warnings: number[];
}

export interface Surroundings {
  readonly database?: DatabaseAccess;
  readonly memoryLimit?: number;
  readonly tick?: () => void;
}

/** Calls a built-in function as a query would, with the default memory limit and no database. */
export function call(name: string, ...args: Value[]): Outcome {
  return callWith({}, name, ...args);
}

export function callWith(surroundings: Surroundings, name: string, ...args: Value[]): Outcome {
  const { database, memoryLimit = 2 ** 30, tick = (): void => undefined } = surroundings;
  const warnings: number[] = [];
  const context: FunctionContext = {
    get database(): DatabaseAccess {
      if (!database) throw new Error(`${name} reads the database; pass one to callWith`);
      return database;
    },
    warn(errorNum) {
      warnings.push(errorNum);
      return null;
    },
    reserve(bytes) {
      if (bytes > memoryLimit) throw new ArangoError(ErrorNum.resourceLimit, `${bytes} bytes are too many`);
    },
    tick,
    callFunction(called, values) {
      const row = WHOLE_ENGINE.aql.functions.get(called.toUpperCase());
      if (!row) throw new ArangoError(ErrorNum.functionNameUnknown, `there is no function ${called}`);
      if (values.length < row.arity[0] || values.length > row.arity[1]) {
        throw new ArangoError(ErrorNum.argumentNumberMismatch, `${called} got ${values.length} arguments`);
      }
      return row.run(context, ...values);
    },
  };
  return { result: context.callFunction(name, args), warnings };
}
