import { join } from "node:path";
import { runnerImport, type Plugin } from "vite";

const MODULE = "virtual:aql-functions";

type Row = { readonly name: string };

async function importSource<Exports>(root: string, file: string): Promise<Exports> {
  return (await runnerImport<Exports>(join(root, "../src", file))).module;
}

/** Gives the editor the names in the engine's function table, without bundling the functions. */
export function functionNames(): Plugin {
  return {
    name: "console:function-names",
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    async load(id) {
      if (id !== `\0${MODULE}`) return undefined;
      const { root } = this.environment.config;
      const [{ WHOLE_ENGINE }, { unsupportedFunctions }] = await Promise.all([
        importSource<{ WHOLE_ENGINE: { aql: { functions: Map<string, Row> } } }>(
          root,
          "engine/features/all.ts",
        ),
        importSource<{ unsupportedFunctions: Row[] }>(root, "aql/functions/unsupported.ts"),
      ]);
      const names = [...WHOLE_ENGINE.aql.functions.keys()].filter(
        (name) => !unsupportedFunctions.some((row) => row.name === name),
      );
      return `export const functionNames = ${JSON.stringify(names)};`;
    },
  };
}
