import { ArangoError, ErrorNum } from "../../values/errors.ts";
import { isArray, MAX_DATA_DEPTH, type Value, type ValueArray } from "../../values/value.ts";
import { andThen, type Flow } from "../flow.ts";
import type { Expression, Pipeline, Step, Variable } from "../plan/plan.ts";
import { isLoop } from "../plan/walk.ts";
import type { Compiler, Evaluate } from "./compiler.ts";
import type { Run } from "./run.ts";

/** Estimates in bytes, with room for the growth of the array or map that holds the thing. */
export const Bytes = {
  character: 2,
  value: 32,
  result: 96,
  row: 192,
  mapEntry: 256,
  storedDocument: 768,
} as const;

/** Up to this length, a string or an array is not worth accounting for by itself. */
const SMALL_LENGTH = 1024;
const MAX_UNMEASURED_COPIES = 1024;

export function isLarge(value: Value): value is string | ValueArray {
  return (typeof value === "string" || isArray(value)) && value.length > SMALL_LENGTH;
}

/** The size of a string, or of an array without what its elements hold. */
export function shallowSize(value: string | ValueArray): number {
  return value.length * (typeof value === "string" ? Bytes.character : Bytes.value);
}

export type Sizer = (run: Run, value: Value) => number;

/** Estimates the size of a value. Throws if it nests too deeply, or as soon as it cannot fit. */
export function measure(run: Run, value: Value, depth = 0): number {
  if (typeof value === "string") return Bytes.value + Bytes.character * value.length;
  if (typeof value !== "object" || value === null) return Bytes.value;
  if (depth >= MAX_DATA_DEPTH) {
    throw new ArangoError(
      ErrorNum.tooMuchNesting,
      `a value nests deeper than ${MAX_DATA_DEPTH} levels; flatten it`,
    );
  }
  let bytes: number = Bytes.value;
  if (isArray(value)) for (const element of value) bytes += measure(run, element, depth + 1);
  else for (const name in value) bytes += name.length + measure(run, value[name] ?? null, depth + 1);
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

/** Whether the loop has another document in the variable each time round. */
function neverRepeats(loop: Step, variable: Variable): boolean {
  if (loop.kind === "graph") return loop.options.uniqueVertices === "global" && variable === loop.vertex;
  return "variable" in loop && loop.variable === variable;
}

/**
 * What it costs to return a row. Rows are copied when they leave the engine, so what they share counts in each.
 * Only stored data that is returned at most once is free, since its copy is no larger than the database.
 */
export function resultSizer(steps: Pipeline): Sizer {
  const last = steps.at(-1);
  // Measuring a result also checks how deeply it nests.
  if (last?.kind !== "return" || !isBorrowed(last.value)) return measure;
  let root = last.value;
  while (root.operands[0]) root = root.operands[0];
  const owner = root.kind === "variable" && root.variable;
  const isOnce = last.distinct || steps.filter(isLoop).every((loop) => owner && neverRepeats(loop, owner));
  return isOnce ? () => Bytes.value : measure;
}

function copiesIn(expression: Expression, known: ReadonlyMap<Variable, number>): number {
  if (expression.kind === "variable") return known.get(expression.variable) ?? 1;
  return expression.operands.reduce<number>((total, operand) => total + copiesIn(operand, known), 0);
}

/**
 * A chain such as `LET b = [a, a] LET c = [b, b]` doubles a value at no cost, but comparing or printing the
 * result could not be stopped. So a value that may hold very many copies is measured when it is assigned.
 */
export function compileAssigned(compiler: Compiler, variable: Variable, value: Expression): Evaluate {
  const evaluate = compiler.expression(value);
  const copies = Math.max(1, copiesIn(value, compiler.copies));
  compiler.copies.set(variable, copies);
  if (copies <= MAX_UNMEASURED_COPIES) return evaluate;
  return (run) => {
    const result = evaluate(run);
    measure(run, result);
    return result;
  };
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

  releaseAfter(flow: Flow): Flow {
    return andThen(flow, (answer) => {
      this.release();
      return answer;
    });
  }
}

/**
 * Gives the emptied account of one expression. What the expression builds may live on in a variable or an
 * operand, so it stays charged until the expression builds its next value.
 */
export function compileAccount(compiler: Compiler): (run: Run) => Holding {
  const holdingOf = compiler.cached((run) => new Holding(run));
  return (run) => {
    const holding = holdingOf(run);
    holding.release();
    return holding;
  };
}
