import { ErrorNum, type ArangoError, type Position } from "../../values/errors.ts";
import { describeValue, getAttribute, type Value } from "../../values/value.ts";
import type { QueryWarning } from "../query-types.ts";
import { literal, type GraphStatement, type Name, type Statement, type Syntax } from "../syntax/ast.ts";
import { locateError, queryError } from "../syntax/query-error.ts";
import type { PlanningContext } from "./context.ts";
import { factsOf, isConstant } from "./facts.ts";
import type { Expression, Pipeline, Step, Variable } from "./plan.ts";
import { Scope } from "./scope.ts";
import { transform } from "./walk.ts";

type BindStatements = (binder: Binder, statements: readonly Statement[]) => Pipeline;
export type BindGraph = (binder: Binder, statement: GraphStatement) => Step[];

/** What is known while the names of a query are resolved, from its first statement to its last. */
export class Binder {
  readonly context: PlanningContext;
  /** Expressions hold statements and the reverse; handing this in keeps their modules from a cycle. */
  readonly bindStatements: BindStatements;
  /** Comes with the feature `graphs`. */
  readonly bindGraph: BindGraph | undefined;
  readonly variables: Variable[] = [];
  readonly collections = new Map<string, "read" | "write">();
  readonly warnings: QueryWarning[] = [];
  /** What each `LET` assigns, since a constant one may stand in a limit, a depth or an option. */
  readonly definitions = new Map<Variable, Expression>();
  readonly #constants = new Map<Variable, Value | undefined>();
  scope = new Scope();
  stepCount = 0;

  constructor(context: PlanningContext, bindStatements: BindStatements, bindGraph: BindGraph | undefined) {
    this.context = context;
    this.bindStatements = bindStatements;
    this.bindGraph = bindGraph;
  }

  /** A variable that the query cannot name. */
  temporary(name = `#${this.variables.length}`, isStored = false): Variable {
    const variable = { id: this.variables.length, name, isStored };
    this.variables.push(variable);
    return variable;
  }

  declare(name: Name, isStored = false): Variable {
    const variable = this.temporary(name.name, isStored);
    this.scope.declare(variable, name.position);
    return variable;
  }

  /** Runs `bind` in an inner scope, whose variables end with it. */
  within<T>(bind: () => T): T {
    const outer = this.scope;
    this.scope = new Scope(outer);
    const result = bind();
    this.scope = outer;
    return result;
  }

  parameter(name: string): Value {
    return this.context.observe((bindVars) => getAttribute(bindVars, name));
  }

  /** The name that a literal or a bind parameter gives. */
  catalogName(syntax: Syntax): string {
    const name =
      syntax.kind === "parameter" ? this.parameter(syntax.name) : "value" in syntax && syntax.value;
    if (typeof name === "string") return name;
    const message = `the bind parameter stands for a name, so it must be a string, not ${describeValue(name)}`;
    throw queryError(ErrorNum.bindParameterType, message, syntax.position);
  }

  /** Checks that a collection exists and that the query has not written to it. */
  useCollection(name: string, access: "read" | "write", position: Position): string {
    if (name === "") throw queryError(ErrorNum.illegalName, "a collection name cannot be empty", position);
    try {
      this.context.database.collection(name);
    } catch (error) {
      throw locateError(error, position);
    }
    if (this.collections.get(name) === "write") throw accessAfterWrite(`collection "${name}"`, position);
    this.collections.set(name, access);
    return name;
  }

  get hasWritten(): boolean {
    return [...this.collections.values()].includes("write");
  }

  /** The value of an expression that is known before the query runs, or undefined. */
  constant(expression: Expression): Value | undefined {
    const { readsDatabase, hasSubquery } = factsOf(expression);
    if (readsDatabase || hasSubquery) return undefined;
    const inlined = transform(expression, (node) => {
      if (node.kind === "parameter") return literal(this.parameter(node.name), node.position);
      const value = node.kind === "variable" ? this.#constantOf(node.variable) : undefined;
      return value === undefined ? node : literal(value, node.position);
    });
    return isConstant(inlined) ? this.context.evaluate(inlined) : undefined;
  }

  #constantOf(variable: Variable): Value | undefined {
    const definition = this.definitions.get(variable);
    if (definition && !this.#constants.has(variable))
      this.#constants.set(variable, this.constant(definition));
    return this.#constants.get(variable);
  }
}

export function accessAfterWrite(subject: string, position: Position): ArangoError {
  const message = `${subject} cannot be used after the query has written; read first, or use a second query`;
  return queryError(ErrorNum.accessAfterModification, message, position);
}
