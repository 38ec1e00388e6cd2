import { ArangoError, badParameter, ErrorNum } from "./errors.ts";
import { isObject, MAX_DATA_DEPTH, setAttribute, type MutableObject, type Value } from "./value.ts";

/** Collects its path while it unwinds, so that accepted input pays nothing for paths. */
class Refusal extends Error {
  readonly steps: { readonly parent: object; readonly name: string | number }[] = [];
}

const TOO_DEEP = `nests deeper than ${MAX_DATA_DEPTH} levels`;
const TOO_REPETITIVE = "repeats its parts within each other, so that it spells out to millions of values";

/** A part with fewer values is copied again wherever it appears, which is cheaper than remembering it. */
const MIN_REMEMBERED_SIZE = 256;
/** A part counts as made of repeats if it holds this many values for each that had to be read. */
const REPEAT_RATIO = 16;
/** More values than fit in the largest document. */
const MAX_NESTED_REPEATS = 2 ** 23;

interface Part {
  readonly copy: Value | undefined;
  readonly depth: number;
  readonly size: number;
  readonly isRepetitive: boolean;
}

function withoutToJson(input: object): unknown {
  return "toJSON" in input && typeof input.toJSON === "function"
    ? (input as { toJSON(): unknown }).toJSON()
    : input;
}

/**
 * Copies inputs as `fromInput` does, under one limit. A large part that appears again is copied only once, so
 * the size of `v = [v, v]`, which doubles at each level, is known without spelling it out.
 */
export class InputCopier {
  #parts: Map<object, Part> | undefined;
  #read = 0;
  #repeated = 0;
  #nestedRepeats = 0;

  copy(input: unknown, label: string): Value {
    try {
      return this.#convert(input, 0) ?? null;
    } catch (error) {
      throw error instanceof Refusal ? explain(error, label) : error;
    }
  }

  #convert(input: unknown, depth: number): Value | undefined {
    switch (typeof input) {
      case "string":
      case "boolean":
      case "undefined":
        return input;
      case "number":
        return Number.isFinite(input) ? input + 0 : null;
      case "object":
        return input && this.#convertPart(input, depth);
      default:
        throw new Refusal(`is a ${typeof input === "bigint" ? "BigInt" : typeof input}`);
    }
  }

  #convertPart(input: object, depth: number): Value | undefined {
    if (depth >= MAX_DATA_DEPTH) throw new Refusal(TOO_DEEP);
    const known = this.#parts?.get(input);
    if (known && depth <= known.depth) {
      this.#repeated += known.size;
      if (known.isRepetitive && (this.#nestedRepeats += known.size) > MAX_NESTED_REPEATS)
        throw new Refusal(TOO_REPETITIVE);
      return known.copy;
    }
    const readBefore = this.#read;
    const repeatedBefore = this.#repeated;
    // What `toJSON` returns is not asked for its own `toJSON` again.
    const data = withoutToJson(input);
    const copy =
      typeof data === "object" && data !== null
        ? this.#convertMembers(data, depth)
        : this.#convert(data, depth);
    const read = this.#read - readBefore;
    const size = read + this.#repeated - repeatedBefore;
    if (size >= MIN_REMEMBERED_SIZE)
      (this.#parts ??= new Map()).set(input, { copy, depth, size, isRepetitive: size > REPEAT_RATIO * read });
    return copy;
  }

  #convertMembers(input: object, depth: number): Value {
    let name: string | number = 0;
    const isList = Array.isArray(input);
    if (!isList && Object.getPrototypeOf(input) !== Object.prototype) {
      const tag = Object.prototype.toString.call(input).slice(8, -1);
      if (tag !== "Object") throw new Refusal(`is ${/^[AEIO]/.test(tag) ? "an" : "a"} ${tag}`);
    }
    try {
      if (isList) {
        const elements: Value[] = [];
        this.#read += input.length;
        for (name = 0; name < input.length; name++)
          elements.push(this.#convert(input[name], depth + 1) ?? null);
        return elements;
      }
      const object: MutableObject = {};
      const names = Object.keys(input);
      this.#read += names.length;
      for (name of names) {
        const member = this.#convert((input as Record<string, unknown>)[name], depth + 1);
        if (member !== undefined) setAttribute(object, name, member);
      }
      return object;
    } catch (error) {
      if (error instanceof Refusal) error.steps.unshift({ parent: input, name });
      throw error;
    }
  }
}

/**
 * Copies what a caller passed into a JSON value. It follows `JSON.stringify` (`toJSON` is honoured,
 * `undefined` attributes are dropped, NaN becomes null) but refuses what that would silently empty.
 * `label` names the input in the error.
 */
export function fromInput(input: unknown, label: string): Value {
  return typeof input === "string" ? input : new InputCopier().copy(input, label);
}

/** Refuses an example that would match every document only because its values are `undefined`. */
export function exampleFromInput(input: unknown): Value {
  const example = fromInput(input, "input");
  const isEmpty = isObject(example) && Object.keys(example).length === 0;
  const [name] = isEmpty ? Object.keys(withoutToJson(input as object) as object) : [];
  if (name === undefined) return example;
  throw badParameter(
    `the example's "${name}" is undefined, so it would match every document; pass a value, null, or {} for all`,
  );
}

function explain({ steps, message }: Refusal, label: string): ArangoError {
  const pathOf = (length: number): string =>
    steps
      .slice(0, length)
      .reduce((path, { name }) => path + (typeof name === "number" ? `[${name}]` : `.${name}`), label);
  const cycleAt = steps.findIndex(({ parent }, i) => steps.findIndex((step) => step.parent === parent) < i);
  if (cycleAt < 0 && (message === TOO_DEEP || message === TOO_REPETITIVE)) {
    const errorNum = message === TOO_DEEP ? ErrorNum.tooMuchNesting : ErrorNum.documentTooLarge;
    return new ArangoError(errorNum, `${pathOf(3)} ${message}; flatten it`);
  }
  const problem =
    cycleAt < 0 ? `${pathOf(Infinity)} ${message}` : `${pathOf(cycleAt)} is a circular reference`;
  return new ArangoError(ErrorNum.typeError, `${problem}, which JSON cannot hold; convert it first`);
}
