// The types of a client's calls, taken from the tables of operations and methods.
import type { Operations } from "../engine/operations/index.ts";
import type { Finished } from "../values/task.ts";
import type { ValueObject } from "../values/value.ts";
import type { MethodName, Methods } from "./methods.ts";

type Method<Name extends MethodName> = (Operations & Methods)[Name];

/** Where a method takes any JSON object it checks that itself, so a caller may pass whatever can be copied. */
type Inputs<Parameters> = {
  [Position in keyof Parameters]: ValueObject extends Parameters[Position]
    ? string extends keyof Extract<Parameters[Position], object>
      ? unknown
      : null extends Parameters[Position]
        ? unknown
        : Parameters[Position]
    : Parameters[Position];
};

export type MethodArguments<Name extends MethodName> =
  Method<Name> extends (context: never, ...args: infer Rest) => unknown
    ? Extract<Inputs<Rest>, unknown[]>
    : never;

export type MethodResult<Name extends MethodName> = Awaited<Finished<ReturnType<Method<Name>>>>;

/** The arguments after the first, which names what a handle stands for: a collection or a graph. */
export type HandleArguments<Name extends MethodName> =
  MethodArguments<Name> extends [unknown, ...infer Rest] ? Rest : never;
