// Finds the features of JavaScript and the web that code uses, by their names in MDN's browser-compat-data.
import { createRequire } from "node:module";
import { tool } from "./tools.ts";

export type Versions = Record<string, number>;

const loaded = new Map();
const load = (name: string) =>
  loaded.get(name) ?? loaded.set(name, createRequire(import.meta.url)(tool(name))).get(name);
const dataAt = (path: string) =>
  path.split(".").reduce((data, name) => data?.[name], load("@mdn/browser-compat-data"));

/** The version of a browser from which a feature is there, without a flag or a prefix. */
export function firstVersion(feature: string, browser: string): number {
  const versions = [dataAt(feature).__compat.support[browser]]
    .flat()
    .filter((support) => support && !(support.flags || support.prefix || support.alternative_name))
    // Where support became complete, the partial one counts as removed.
    .filter((support) => !support.version_removed || support.partial_implementation)
    .map((support) => Number.parseFloat(String(support.version_added).replace("≤", "")) || Infinity);
  return Math.min(...versions);
}

function isNewer(feature: string, oldest: Versions): boolean {
  return Object.entries(oldest).some(([browser, version]) => firstVersion(feature, browser) > version);
}

const isKnown = (feature: string): boolean => dataAt(feature)?.__compat !== undefined;

function globalFeature(name: string): string | undefined {
  return [`javascript.builtins.${name}`, `api.${name}`, `api.Window.${name}`].find(isKnown);
}

/** `owner` is a global, or an interface as TypeScript names it. */
function memberFeature(owner: string, member: string): string | undefined {
  if (/^(globalThis|self|window)$/.test(owner)) return globalFeature(member);
  const name = owner
    .replace(/^Readonly|Constructor$/, "")
    .replace(/^(Array|Map|Set|String|RegExpString)?Iterator(Object)?$/, "Iterator");
  const builtins = [name, `Intl.${name}`, /\d.*Array$/.test(name) && "TypedArray"].filter(Boolean);
  return [
    ...builtins.map((each) => `javascript.builtins.${each}.${member}`),
    `api.${name}.${member}`,
    `api.${name}.${member}_static`,
  ].find(isKnown);
}

/** For a value of unknown type: the members of the language's classes whose name is new wherever it occurs. */
function unmistakableMembers(oldest: Versions): Map<string, string> {
  const membersOf = (group: string) =>
    Object.keys(dataAt(group))
      .flatMap((owner) =>
        Object.keys(dataAt(`${group}.${owner}`)).map((name) => [name, `${group}.${owner}.${name}`] as const),
      )
      .filter(([, feature]) => isKnown(feature));
  const members = new Map(membersOf("javascript.builtins"));
  for (const [name, feature] of [...membersOf("javascript.builtins"), ...membersOf("api")]) {
    if (!isNewer(feature, oldest)) members.delete(name);
  }
  return members;
}

const REGEX_FEATURES = {
  "javascript.regular_expressions.lookbehind_assertion": /\(\?<[=!]/,
  "javascript.regular_expressions.modifier": /\(\?(?:[ims]+(?:-[ims]*)?|-[ims]+):/,
  "javascript.regular_expressions.named_capturing_group.duplicate_named_capturing_groups":
    /\(\?<(\w+)>.*\(\?<\1>/,
};

/** Each feature that is newer than `oldest`, with the files that use it. TypeScript tells whose member a name is. */
export function newerFeatures(files: string[], oldest: Versions): Record<string, string[]> {
  const ts = load("typescript");
  const lib = ["esnext", "dom", "dom.iterable", "dom.asynciterable"];
  const options = { lib, target: "esnext", module: "preserve", allowJs: true, strict: true, types: [] };
  const program = ts.createProgram(files, ts.convertCompilerOptionsFromJson(options, ".").options);
  const checker = program.getTypeChecker();
  const isStandard = (declaration) => program.isSourceFileDefaultLibrary(declaration.getSourceFile());
  const isGlobal = (node) =>
    ts.isIdentifier(node) &&
    (checker.resolveName(node.text, node, ts.SymbolFlags.Value, false)?.declarations ?? []).every(isStandard);
  const unmistakable = unmistakableMembers(oldest);
  const ownNames = new Set<string>();
  const uses: { feature: string | undefined; file: string; guessedFrom?: string }[] = [];

  function useMember(file: string, object, member: string): void {
    const type = checker.getApparentType(checker.getNonNullableType(checker.getTypeAtLocation(object)));
    const owners = (type.isUnion() ? type.types : [type])
      .flatMap((part) => [
        part.symbol?.declarations,
        part.getProperty(member)?.declarations?.map(({ parent }) => parent),
      ])
      .flatMap((declarations) => (declarations ?? []).filter(isStandard).map(({ name }) => name?.text));
    if (isGlobal(object)) owners.unshift(object.text);
    const feature = owners.map((owner) => owner && memberFeature(owner, member)).find(Boolean);
    if (feature) uses.push({ feature, file });
    else if (!type.getProperty(member))
      uses.push({ feature: unmistakable.get(member), file, guessedFrom: member });
  }

  function visit(file: string, node): void {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return;
    const { parent } = node;
    if (ts.isPropertyAccessExpression(node)) {
      useMember(file, node.expression, node.name.text);
    } else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(parent)) {
      const { initializer } = parent.parent;
      const object = initializer && isGlobal(initializer) ? initializer : parent;
      useMember(file, object, (node.propertyName ?? node.name).text ?? "");
    } else if (ts.isForOfStatement(node) && node.awaitModifier) {
      useMember(file, node.expression, "@@asyncIterator");
    } else if (ts.isIdentifier(node)) {
      const isName = [parent.name, parent.propertyName, parent.label].includes(node);
      if (isName && !ts.isPropertyAccessExpression(parent) && !ts.isBindingElement(parent))
        ownNames.add(node.text);
      if (!isName && isGlobal(node)) uses.push({ feature: globalFeature(node.text), file });
    } else if (ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node)) {
      // Any string may become a regular expression at run time.
      const source = node.text.replace(/\\./g, "_");
      for (const [feature, sign] of Object.entries(REGEX_FEATURES))
        if (sign.test(source)) uses.push({ feature, file });
    }
    ts.forEachChild(node, (child) => visit(file, child));
  }

  for (const file of files) visit(file, program.getSourceFile(file));
  const found = new Map<string, Set<string>>();
  for (const { feature, file, guessedFrom = "" } of uses) {
    if (feature && !ownNames.has(guessedFrom))
      found.set(feature, (found.get(feature) ?? new Set()).add(file));
  }
  return Object.fromEntries(
    [...found]
      .filter(([feature]) => isNewer(feature, oldest))
      .map(([feature, users]) => [feature, [...users]]),
  );
}

/** The first line that esbuild would have to rewrite for `oldest`, or its refusal. That covers literals of regular expressions. */
export async function newerSyntax(code: string, oldest: Versions): Promise<string | undefined> {
  const supported = {
    // esbuild asks for the latest Unicode's scripts here. The syntax is older than module workers.
    "regexp-unicode-property-escapes": true,
    // No new syntax, but parentheses that it adds as a precaution.
    "function-or-class-property-access": true,
  };
  const linesFor = async (target: string[]) =>
    (await load("esbuild").transform(code, { target, supported, format: "esm" })).code.split("\n");
  const original: string[] = await linesFor(["esnext"]);
  const target = Object.entries(oldest).map(([browser, version]) => browser.replace("safari_", "") + version);
  const lowered: string[] = await linesFor(target).catch((error: Error) => [error.message]);
  const kept = new Set(lowered);
  return original.find((line) => !kept.has(line))?.trim();
}
