import { ArangoError, ErrorNum, messageOf } from "../../values/errors.ts";
import { fromInput } from "../../values/from-input.ts";
import { copyValue, describeValue, type Value } from "../../values/value.ts";
import type { AqlFunction } from "./definition.ts";

/** A synchronous function of JSON values. `never` lets it declare whichever types it expects. */
export type UserFunction = (...args: never[]) => unknown;

export interface UserFunctionInfo {
  readonly name: string;
  readonly isDeterministic: boolean;
}

const QUALIFIED_NAME = /^[a-z0-9]\w*(?:::\w+)+$/i;

/** The JavaScript functions that an app has added to AQL, under names such as `MYAPP::NAME`. */
export class UserFunctions {
  readonly #functions = new Map<string, AqlFunction>();
  #version = 0;

  /** Changes with every change of a function, so that cached plans can be dropped. */
  get version(): number {
    return this.#version;
  }

  /** Returns whether a function of that name was replaced. */
  register(name: string, implementation: UserFunction, deterministic = false): boolean {
    const key = keyOf(name);
    if (typeof implementation !== "function") {
      throw new ArangoError(
        ErrorNum.functionInvalidCode,
        `${name} must be registered as a JavaScript function; source text is never evaluated`,
      );
    }
    const replaces = this.#functions.has(key);
    this.#functions.set(key, {
      name,
      arity: [0, Infinity],
      purity: deterministic ? "pure" : "volatile",
      run(context, ...args) {
        const result = invoke(name, implementation, args);
        // It may have taken any time.
        context.tick(Infinity);
        return result;
      },
    });
    this.#version++;
    return replaces;
  }

  /** Throws 1582 if there is no such function. */
  unregister(name: string): void {
    if (!this.#functions.delete(keyOf(name))) {
      throw new ArangoError(ErrorNum.functionNotFound, `no user function ${name} is registered`);
    }
    this.#version++;
  }

  get(name: string): AqlFunction | undefined {
    return this.#functions.get(name.toUpperCase());
  }

  list(): UserFunctionInfo[] {
    return Array.from(this.#functions.values(), ({ name, purity }) => ({
      name,
      isDeterministic: purity === "pure",
    }));
  }
}

function keyOf(name: unknown): string {
  if (typeof name === "string" && QUALIFIED_NAME.test(name)) return name.toUpperCase();
  throw new ArangoError(
    ErrorNum.functionInvalidName,
    `${describeValue(name)} is no name for a user function; use one with a namespace, such as MYAPP::NAME`,
  );
}

function invoke(name: string, implementation: UserFunction, args: readonly Value[]): Value {
  try {
    const result: unknown = Reflect.apply(implementation, { name }, args.map(copyValue));
    if (!isThenable(result)) return fromInput(result, "its result");
    // Nobody will await it, and an unhandled rejection would end a Node process.
    result.then(undefined, () => undefined);
    throw new Error("it returned a promise, but user functions must be synchronous");
  } catch (cause) {
    const message = `user function ${name}() failed: ${messageOf(cause)}`;
    throw Object.assign(new ArangoError(ErrorNum.functionRuntimeError, message), { cause });
  }
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === "object" && value !== null && "then" in value && typeof value.then === "function";
}
