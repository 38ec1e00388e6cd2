import type {
  Completion,
  CompletionContext,
  CompletionResult,
  CompletionSource,
} from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import { functionNames } from "virtual:aql-functions";
import { KEYWORDS, LITERALS, quoteName, SOFT_KEYWORDS } from "./keywords.ts";
import { collectionsBehind, declaredVariables } from "./variables.ts";

/** What completion asks of the database. */
export interface Schema {
  collections(): readonly string[];
  attributes(collection: string, path: readonly string[]): Promise<readonly string[]>;
}

const LEFT_ALONE = ["string", "comment", "labelName", "number"];
const WORD = /^\w*$/;

const BUILT_IN: readonly Completion[] = [
  ...[...KEYWORDS, ...SOFT_KEYWORDS, ...LITERALS].map((label) => ({ label, detail: "keyword", boost: 1 })),
  ...functionNames.map((label) => ({ label, detail: "function", apply: `${label}(` })),
];

function named(names: Iterable<string>, detail: string): Completion[] {
  return Array.from(new Set(names), (label) => ({ label, detail, apply: quoteName(label), boost: 2 }));
}

async function complete(context: CompletionContext, schema: Schema): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  const token = syntaxTree(state).resolveInner(pos, -1).name;
  if (LEFT_ALONE.includes(token) || context.view?.hasFocus === false) return null;
  const text = state.doc.toString();
  const [variable = "", ...path] = context.matchBefore(/[a-z_]\w*(?:\.\w+)*\.?/i)?.text.split(".") ?? [];
  const prefix = path.pop();

  if (prefix !== undefined) {
    const collections = collectionsBehind(variable, text, schema.collections());
    // While the worker is being restarted there are no attributes to offer.
    const lists = await Promise.all(collections.map((name) => schema.attributes(name, path).catch(() => [])));
    return { from: pos - prefix.length, options: named(lists.flat(), "attribute"), validFor: WORD };
  }
  if (!variable && !explicit) return null;
  const variables = declaredVariables(text.slice(0, pos - variable.length));
  const options = [
    ...named(variables, "variable"),
    ...named(schema.collections(), "collection"),
    ...BUILT_IN,
  ];
  return { from: pos - variable.length, options, validFor: WORD };
}

export function aqlCompletion(schema: Schema): CompletionSource {
  return (context) => complete(context, schema);
}
