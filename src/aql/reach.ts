/** Which collections a query may touch, told from its text and bind values alone. */
import { footprint, type Footprint } from "../store/footprint.ts";
import type { ValueObject } from "../values/value.ts";
import type { FindFunction } from "./function-lookup.ts";
import type { Query, Statement, Syntax } from "./syntax/ast.ts";
import { partsOf } from "./syntax/outline.ts";

export interface Reach extends Footprint {
  /** Whether two runs on the same data may give other rows. */
  readonly isVolatile: boolean;
}

interface Mentions {
  /** Each stands for a collection's name or a document's id, if for anything that is known beforehand. */
  readonly reads: Syntax[];
  readonly writes: Syntax[];
  readonly variables: Set<string>;
  /** Edges and computed names can lead to any collection. */
  readsAnywhere: boolean;
  isVolatile: boolean;
}

const mentionsByQuery = new WeakMap<Query, Mentions>();

export function reachOf(query: Query, bindVars: ValueObject, findFunction: FindFunction): Reach {
  let mentions = mentionsByQuery.get(query);
  if (!mentions) mentionsByQuery.set(query, (mentions = findMentions(query, findFunction)));
  const { reads, writes, readsAnywhere, isVolatile } = mentions;
  const nameOf = (syntax: Syntax): string | undefined => {
    if (syntax.kind === "name") return syntax.name;
    const text = syntax.kind === "parameter" ? bindVars[syntax.name] : "value" in syntax && syntax.value;
    return typeof text === "string" ? text.split("/")[0] : undefined;
  };
  return { ...footprint(readsAnywhere ? "all" : reads.map(nameOf), writes.map(nameOf)), isVolatile };
}

function findMentions({ statements }: Query, findFunction: FindFunction): Mentions {
  const found: Mentions = {
    reads: [],
    writes: [],
    variables: new Set(["CURRENT", "OLD", "NEW"]),
    readsAnywhere: false,
    isVolatile: false,
  };
  const visitCall = (name: string, [first]: readonly Syntax[]): void => {
    const { purity, collectionArguments } = findFunction(name) ?? {};
    found.isVolatile ||= purity === "volatile";
    if (name === "CALL" || name === "APPLY") found.readsAnywhere = true;
    if (purity !== "reads") return;
    const isVariable = first?.kind === "name" && found.variables.has(first.name);
    if (first && !isVariable && collectionArguments?.includes(0)) found.reads.push(first);
    else found.readsAnywhere = true;
  };
  const visit = (syntax: Syntax | undefined): void => {
    // A variable counts too, since outside its scope the same name may be a collection's.
    if (syntax?.kind === "name" || (syntax?.kind === "parameter" && syntax.name.startsWith("@")))
      found.reads.push(syntax);
    else if (syntax?.kind === "subquery") syntax.statements.forEach(visitStatement);
    else if (syntax?.kind === "call") visitCall(syntax.name.toUpperCase(), syntax.operands);
    syntax?.operands.forEach(visit);
  };
  const visitStatement = (statement: Statement): void => {
    const { expressions, collections = [], declares = [] } = partsOf(statement);
    for (const variable of declares) if (variable) found.variables.add(variable.name);
    found.readsAnywhere ||= statement.kind === "graph";
    found[statement.kind === "write" || statement.kind === "upsert" ? "writes" : "reads"].push(
      ...collections,
    );
    expressions.forEach(visit);
  };
  statements.forEach(visitStatement);
  return found;
}
