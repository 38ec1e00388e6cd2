import { ErrorNum } from "../../values/errors.ts";
import { getAttribute, isObject, type ValueObject } from "../../values/value.ts";
import { literal, type Syntax, type UpsertStatement, type WriteStatement } from "../syntax/ast.ts";
import { syntaxError } from "../syntax/query-error.ts";
import { bindExpression } from "./bind-expression.ts";
import type { Binder } from "./binder.ts";
import { Effect, factsOf } from "./facts.ts";
import { bindOptions, INDEX_OPTIONS, indexHintOf, oneOf, text, truthy, type Options } from "./options.ts";
import type { Expression, Step, Variable, WriteStep } from "./plan.ts";
import { access, binary, filtersFor, use } from "./walk.ts";

const WRITE_OPTIONS = {
  ignoreErrors: truthy,
  ignoreRevs: truthy,
  keepNull: truthy,
  mergeObjects: truthy,
  overwrite: truthy,
  overwriteMode: oneOf("conflict", "ignore", "replace", "update"),
  versionAttribute: text,
  skipDocumentValidation: truthy,
  waitForSync: truthy,
  exclusive: truthy,
  refillIndexCaches: truthy,
};

const UPSERT_OPTIONS = { ...WRITE_OPTIONS, ...INDEX_OPTIONS, readOwnWrites: truthy };

type Path = readonly string[];

function settingsOf(
  given: Options<typeof WRITE_OPTIONS>,
): Pick<WriteStep, "options" | "ignoreErrors" | "ignoreRevs"> {
  const { keepNull, mergeObjects, versionAttribute, skipDocumentValidation, waitForSync } = given;
  const overwriteMode = given.overwriteMode ?? (given.overwrite ? "replace" : undefined);
  return {
    options: { keepNull, mergeObjects, overwriteMode, versionAttribute, skipDocumentValidation, waitForSync },
    ignoreErrors: given.ignoreErrors ?? false,
    ignoreRevs: given.ignoreRevs ?? true,
  };
}

/** Moves an operand that reads the database into a step of its own, which can end before the writes begin. */
function bindOperand(binder: Binder, syntax: Syntax, steps: Step[]): Expression {
  const value = bindExpression(binder, syntax);
  const { readsDatabase, effect } = factsOf(value);
  if (!readsDatabase && effect < Effect.volatile) return value;
  const variable = binder.temporary();
  steps.push({ kind: "let", variable, value, position: syntax.position });
  return use(variable, syntax.position);
}

export function bindWrite(binder: Binder, statement: WriteStatement): Step[] {
  const { operation, position } = statement;
  const steps: Step[] = [];
  const key = statement.key && bindOperand(binder, statement.key, steps);
  const document = bindOperand(binder, statement.document, steps);
  const settings = settingsOf(bindOptions(binder, statement.options, operation, WRITE_OPTIONS));
  const name = binder.catalogName(statement.collection);
  const collection = binder.useCollection(name, "write", statement.collection.position);
  const [oldDocument, newDocument] = [binder.temporary("OLD", true), binder.temporary("NEW", true)];
  const mode = settings.options.overwriteMode;
  if (operation !== "REMOVE") binder.scope.declareImplicit(newDocument);
  if (operation !== "INSERT" || mode === "replace" || mode === "update") {
    binder.scope.declareImplicit(oldDocument);
  } else if (mode === "ignore") {
    binder.scope.refused.set("OLD", {
      errorNum: ErrorNum.queryParse,
      reason: 'is not set by overwriteMode "ignore"',
    });
  }
  const outputs = { oldDocument, newDocument };
  return [
    ...steps,
    {
      kind: "write",
      operation,
      collection,
      key,
      document,
      upsert: undefined,
      ...settings,
      ...outputs,
      position,
    },
  ];
}

export function bindUpsert(binder: Binder, statement: UpsertStatement): Step[] {
  const { operation, search, position } = statement;
  const steps: Step[] = [];
  const candidate = binder.temporary("CURRENT", true);
  const filters = statement.isFilter
    ? binder.within(() => {
        binder.scope.declareImplicit(candidate);
        return filtersFor(bindExpression(binder, search));
      })
    : bindExample(binder, search, candidate, steps);
  const oldDocument = binder.scope.declareImplicit(binder.temporary("OLD", true));
  const insert = bindExpression(binder, statement.insert);
  const document = bindExpression(binder, statement.change);
  const given = bindOptions(binder, statement.options, "UPSERT", UPSERT_OPTIONS);
  const name = binder.catalogName(statement.collection);
  const collection = binder.useCollection(name, "write", statement.collection.position);
  const newDocument = binder.scope.declareImplicit(binder.temporary("NEW", true));
  const lookupSteps: Step[] = [
    { kind: "scan", variable: candidate, collection, hint: indexHintOf(given), seesWrites: true, position },
    ...filters,
    { kind: "limit", offset: literal(0, position), count: literal(1, position), countsAll: false, position },
    { kind: "return", value: use(candidate, position), distinct: false, position },
  ];
  const upsert = {
    lookup: access({ kind: "subquery", steps: lookupSteps, operands: [], position }, [0]),
    insert,
  };
  const settings = { ...settingsOf(given), oldDocument, newDocument };
  return [
    ...steps,
    { kind: "write", operation, collection, key: undefined, document, upsert, ...settings, position },
  ];
}

/** One filter for each leaf of the example, so that a nested object may have further attributes. */
function bindExample(binder: Binder, example: Syntax, candidate: Variable, steps: Step[]): Step[] {
  const matches = (path: Path, value: Expression): Step[] =>
    filtersFor(binary("==", access(use(candidate, example.position), path), value));
  const bindPart = (part: Syntax, path: Path): Step[] => {
    const paths = part.kind === "parameter" ? boundLeaves(binder, part.name) : null;
    if (paths && (paths.length > 0 || path.length === 0)) {
      return paths.flatMap((leaf) => matches([...path, ...leaf], access(bindExpression(binder, part), leaf)));
    }
    if (part.kind === "object" && (part.operands.length > 0 || path.length === 0)) {
      return part.operands.flatMap((name, i) => {
        const value = part.operands[i + 1];
        if (i % 2 === 1 || !value) return [];
        if (name.kind === "parameter" || (name.kind === "literal" && typeof name.value === "string")) {
          return bindPart(value, [...path, binder.catalogName(name)]);
        }
        throw syntaxError("UPSERT cannot search by a computed name; use UPSERT FILTER", name.position);
      });
    }
    if (path.length > 0) return matches(path, bindOperand(binder, part, steps));
    throw syntaxError("UPSERT needs an object literal to search for, or a FILTER", part.position);
  };
  return bindPart(example, []);
}

/** Only the shape of a bound example goes into the plan, so its values may change from run to run. */
function boundLeaves(binder: Binder, parameter: string): Path[] | null {
  return binder.context.observe((bindVars) => {
    const example = getAttribute(bindVars, parameter);
    return isObject(example) ? leavesOf(example) : null;
  });
}

function leavesOf(object: ValueObject): Path[] {
  return Object.entries(object).flatMap(([name, value]) => {
    const inner = isObject(value) ? leavesOf(value) : [];
    return inner.length > 0 ? inner.map((path) => [name, ...path]) : [[name]];
  });
}
