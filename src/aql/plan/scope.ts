import { ErrorNum, type Position } from "../../values/errors.ts";
import type { Name } from "../syntax/ast.ts";
import { queryError } from "../syntax/query-error.ts";
import type { Variable } from "./plan.ts";

interface Entry {
  readonly variable: Variable;
  /** The scope whose `FOR` it was declared in, if any; a `COLLECT` there ends it. */
  readonly loop: Scope | undefined;
}

/** The variables that are visible at one place in a query. */
export class Scope {
  /** Names that are an error here, where they would otherwise be taken for a collection. */
  readonly refused: Map<string, { readonly errorNum: number; readonly reason: string }>;
  readonly isTopLevel: boolean;
  readonly #named: Map<string, Entry>;
  /** CURRENT, OLD and NEW, which yield to a variable of the same name. */
  readonly #implicit: Map<string, Entry>;
  #loop: Scope | undefined;

  constructor(outer?: Scope) {
    this.isTopLevel = !outer;
    this.refused = new Map(outer?.refused);
    this.#named = new Map(outer && outer.#named);
    this.#implicit = new Map(outer && outer.#implicit);
    this.#loop = outer && outer.#loop;
  }

  /** Whether this query or subquery has begun a loop; one around it does not count. */
  get hasLoop(): boolean {
    return this.#loop === this;
  }

  enterLoop(): void {
    this.#loop = this;
  }

  checkUnused({ name, position }: Name): void {
    if (!this.#named.has(name)) return;
    const message = `variable "${name}" is assigned twice; choose another name`;
    throw queryError(ErrorNum.variableRedeclared, message, position);
  }

  declare(variable: Variable, position: Position): void {
    this.checkUnused({ name: variable.name, position });
    this.#named.set(variable.name, { variable, loop: this.#loop });
  }

  declareImplicit(variable: Variable): Variable {
    this.#implicit.set(variable.name, { variable, loop: this.#loop });
    return variable;
  }

  find(name: string): Variable | undefined {
    return this.#named.get(name)?.variable ?? this.findImplicit(name);
  }

  findImplicit(name: string): Variable | undefined {
    return this.#implicit.get(name)?.variable;
  }

  /** What a plain `COLLECT … INTO` keeps: the variables inside loops or, outside of any loop, all. */
  collectable(): Variable[] {
    const entries = [...this.#named.values()].filter(({ loop }) => loop ?? !this.#loop);
    return entries.map(({ variable }) => variable);
  }

  dropLoopVariables(): void {
    for (const entries of [this.#named, this.#implicit]) {
      for (const [name, { loop }] of entries) if (loop === this) entries.delete(name);
    }
  }
}
