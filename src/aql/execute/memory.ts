import { ArangoError, ErrorNum } from "../../values/errors.ts";
import { isArray, MAX_DATA_DEPTH, type Value } from "../../values/value.ts";
import type { Expression, Variable } from "../plan/plan.ts";
import type { Run } from "./run.ts";

/** Estimates in bytes, with room for the growth of the array or map that holds the thing. */
export const Bytes = { value: 32, result: 96, row: 192, mapEntry: 256, storedDocument: 768 } as const;

export type Sizer = (run: Run, value: Value) => number;

/** Estimates the size of a value. Throws if it nests too deeply, or as soon as it cannot fit. */
export function measure(run: Run, value: Value, depth = 0): number {
  if (typeof value === "string") return Bytes.value + value.length;
  if (typeof value !== "object" || value === null) return Bytes.value;
  if (depth >= MAX_DATA_DEPTH) {
    throw new ArangoError(
      ErrorNum.tooMuchNesting,
      `a value nests deeper than ${MAX_DATA_DEPTH} levels; flatten it`,
    );
  }
  let bytes: number = Bytes.value;
  if (isArray(value)) for (const element of value) bytes += measure(run, element, depth + 1);
  else for (const name in value) bytes += measure(run, value[name] ?? null, depth + 1);
  run.checkRoom(bytes);
  return bytes;
}

/** Whether the value is part of a stored document, a bind value or `owner`, and so exists already. */
export function isBorrowed(expression: Expression, owner?: Variable): boolean {
  if (expression.kind === "variable") return expression.variable.isStored || expression.variable === owner;
  if (expression.kind === "attribute" || expression.kind === "element")
    return isBorrowed(expression.operands[0], owner);
  return expression.kind === "parameter";
}

/** The size of what an expression builds, where that is the same in every row. */
function fixedSize(expression: Expression): number {
  if (isBorrowed(expression) || expression.kind === "literal") return Bytes.value;
  if (expression.kind !== "array" && expression.kind !== "object") return NaN;
  return expression.operands.reduce<number>((total, operand) => total + fixedSize(operand), Bytes.value);
}

/** What it costs to keep the value of an expression. */
export function sizerFor(expression: Expression): Sizer {
  const bytes = fixedSize(expression);
  return Number.isNaN(bytes) ? measure : () => bytes;
}

/** The memory that one step holds until it has passed on its rows. */
export class Holding {
  readonly #run: Run;
  #bytes = 0;

  constructor(run: Run) {
    this.#run = run;
  }

  add(bytes: number): void {
    this.#run.reserve(bytes);
    this.#bytes += bytes;
  }

  release(share = 1): void {
    const bytes = Math.round(this.#bytes * share);
    this.#run.release(bytes);
    this.#bytes -= bytes;
  }
}
