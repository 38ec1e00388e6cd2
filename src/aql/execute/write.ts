import type { CollectionAccess, WriteOptions } from "../../store/access.ts";
import { ArangoError, ErrorNum, isArangoError } from "../../values/errors.ts";
import { describeValue, getAttribute, isObject, type Value } from "../../values/value.ts";
import { andThen } from "../flow.ts";
import type { WriteStep } from "../plan/plan.ts";
import type { WriteOperation } from "../syntax/ast.ts";
import { locateError } from "../syntax/query-error.ts";
import { prepare, type Compiler, type Stage } from "./compiler.ts";
import { Bytes, measure } from "./memory.ts";
import type { Run } from "./run.ts";

const STACK_FRAMES_FOR_A_WRITE = 1000;

function keyOf(selector: Value): string {
  const key = isObject(selector) ? getAttribute(selector, "_key") : selector;
  if (typeof key === "string") return key;
  const errorNum = isObject(selector) ? ErrorNum.documentKeyMissing : ErrorNum.documentTypeInvalid;
  throw new ArangoError(
    errorNum,
    `expected a key or an object with a _key, but got ${describeValue(selector)}`,
  );
}

/** Applies one write, and returns the values of OLD and NEW. */
function apply(
  step: WriteStep,
  operation: WriteOperation,
  collection: CollectionAccess,
  selector: Value,
  document: Value,
): [Value, Value] {
  if (operation !== "REMOVE" && !isObject(document)) {
    const message = `${operation} needs an object, but got ${describeValue(document)}`;
    throw new ArangoError(ErrorNum.documentTypeInvalid, message);
  }
  if (operation === "INSERT") {
    const { before, after } = collection.insert(document, step.options);
    return [before ?? null, before && step.options.overwriteMode === "ignore" ? null : after];
  }
  const key = keyOf(selector);
  const revision = step.ignoreRevs
    ? null
    : (getAttribute(selector, "_rev") ?? getAttribute(document, "_rev"));
  const options: WriteOptions =
    revision === null ? step.options : { ...step.options, expectedRevision: revision };
  if (operation === "REMOVE") return [collection.remove(key, options), null];
  const { before, after } =
    operation === "UPDATE"
      ? collection.update(key, document, options)
      : collection.replace(key, document, options);
  return [before ?? null, after];
}

/** Overflows now, if the stack is so nearly full that it could do so halfway through a write. */
function probeStack(frames = STACK_FRAMES_FOR_A_WRITE): number {
  return frames === 0 ? 0 : probeStack(frames - 1) + 1;
}

export function compileWrite(compiler: Compiler, step: WriteStep): Stage {
  const { oldDocument, newDocument } = step;
  const probeStackOnce = compiler.cached(() => probeStack());
  const key = step.key && compiler.expression(step.key);
  const change = compiler.expression(step.document);
  const [lookup, insert] = step.upsert ? compiler.expressions([step.upsert.lookup, step.upsert.insert]) : [];

  /** Returns false if the write failed and that is to be ignored. */
  const writeRow = (run: Run, collection: CollectionAccess): boolean => {
    const { registers, stats } = run;
    probeStackOnce(run);
    const found = lookup ? (registers[oldDocument.id] = lookup(run)) : undefined;
    const operation = found === null ? "INSERT" : step.operation;
    const givenKey = found ? getAttribute(found, "_key") : key?.(run);
    const document = found === null && insert ? insert(run) : change(run);
    // What is written stays in memory, and so does the record that can undo it.
    run.reserve(Bytes.storedDocument + (operation === "REMOVE" ? 0 : measure(run, document)));
    try {
      const selector = givenKey === undefined ? document : givenKey;
      [registers[oldDocument.id], registers[newDocument.id]] = apply(
        step,
        operation,
        collection,
        selector,
        document,
      );
      stats.writesExecuted++;
      return true;
    } catch (error) {
      if (!step.ignoreErrors || !isArangoError(error) || !isAboutDocument(error))
        throw locateError(error, step.position);
      stats.writesIgnored++;
      return false;
    }
  };

  const stage: Stage = (input) => (run, emit) => {
    const collection = run.database.collection(step.collection);
    let wantsMore = true;
    // A LIMIT further on limits what is returned, never what is written.
    const note = (answer: boolean): true => {
      wantsMore = answer;
      return true;
    };
    return input(run, () => {
      const goesOn = (writeRow(run, collection) || step.keepsFailedRows) && wantsMore;
      return !goesOn || andThen(emit(), note);
    });
  };
  return prepare(compiler, stage, (run) => run.currentDatabase.collection(step.collection).prepareWrites());
}

/** `ignoreErrors` passes over a bad document, but not over a transaction that may not write at all. */
function isAboutDocument({ errorNum }: ArangoError): boolean {
  return (
    (errorNum >= ErrorNum.conflict && errorNum < ErrorNum.queryKilled) ||
    errorNum === ErrorNum.validationFailed
  );
}
