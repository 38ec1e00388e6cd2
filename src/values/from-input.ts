import { ArangoError, ErrorNum } from "./errors.ts";
import { MAX_DATA_DEPTH, setAttribute, type MutableObject, type Value } from "./value.ts";

/** Collects its path while it unwinds, so that accepted input pays nothing for paths. */
class Refusal extends Error {
  readonly steps: { readonly parent: object; readonly name: string | number }[] = [];
}

const TOO_DEEP = `nests deeper than ${MAX_DATA_DEPTH} levels`;

/**
 * Copies what a caller passed into a JSON value. It follows `JSON.stringify` (`toJSON` is honoured,
 * `undefined` attributes are dropped, NaN becomes null) but refuses what that would silently empty.
 * `label` names the input in the error.
 */
export function fromInput(input: unknown, label: string): Value {
  try {
    return convert(input, 0) ?? null;
  } catch (error) {
    throw error instanceof Refusal ? explain(error, label) : error;
  }
}

function convert(input: unknown, depth: number): Value | undefined {
  switch (typeof input) {
    case "string":
    case "boolean":
    case "undefined":
      return input;
    case "number":
      return Number.isFinite(input) ? input + 0 : null;
    case "object":
      if (input === null) return null;
      if (depth >= MAX_DATA_DEPTH) throw new Refusal(TOO_DEEP);
      if (!("toJSON" in input) || typeof input.toJSON !== "function") return convertMembers(input, depth);
      return convertReplacement((input as { toJSON(): unknown }).toJSON(), depth);
    default:
      throw new Refusal(`is a ${typeof input === "bigint" ? "BigInt" : typeof input}`);
  }
}

/** What `toJSON` returns is not asked for its own `toJSON` again. */
function convertReplacement(input: unknown, depth: number): Value | undefined {
  return typeof input === "object" && input !== null ? convertMembers(input, depth) : convert(input, depth);
}

function convertMembers(input: object, depth: number): Value {
  let name: string | number = 0;
  const isList = Array.isArray(input);
  if (!isList && Object.getPrototypeOf(input) !== Object.prototype) {
    const tag = Object.prototype.toString.call(input).slice(8, -1);
    if (tag !== "Object") throw new Refusal(`is ${/^[AEIO]/.test(tag) ? "an" : "a"} ${tag}`);
  }
  try {
    if (isList) {
      const elements: Value[] = [];
      for (name = 0; name < input.length; name++) elements.push(convert(input[name], depth + 1) ?? null);
      return elements;
    }
    const object: MutableObject = {};
    for (name of Object.keys(input)) {
      const member = convert((input as Record<string, unknown>)[name], depth + 1);
      if (member !== undefined) setAttribute(object, name, member);
    }
    return object;
  } catch (error) {
    if (error instanceof Refusal) error.steps.unshift({ parent: input, name });
    throw error;
  }
}

function explain({ steps, message }: Refusal, label: string): ArangoError {
  const cycleAt = steps.findIndex(({ parent }, i) => steps.findIndex((step) => step.parent === parent) < i);
  const tooDeep = message === TOO_DEEP && cycleAt < 0;
  const shown = tooDeep ? steps.slice(0, 3) : cycleAt < 0 ? steps : steps.slice(0, cycleAt);
  const path =
    label + shown.map(({ name }) => (typeof name === "number" ? `[${name}]` : `.${name}`)).join("");
  if (tooDeep) return new ArangoError(ErrorNum.tooMuchNesting, `${path} ${message}; flatten it`);
  const problem = cycleAt < 0 ? message : "is a circular reference";
  return new ArangoError(ErrorNum.typeError, `${path} ${problem}, which JSON cannot hold; convert it first`);
}
