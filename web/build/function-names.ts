import { join } from "node:path";
import { runnerImport, type Plugin } from "vite";

const MODULE = "virtual:aql-functions";

type Rows = readonly { readonly name: string; readonly aliases?: readonly string[] }[];

async function readRows(root: string, file: string, name: string): Promise<Rows> {
  const { module } = await runnerImport<Record<string, Rows>>(join(root, "../src/aql/functions", file));
  const rows = module[name];
  if (!rows) throw new Error(`${file} does not export ${name}`);
  return rows;
}

/** Gives the editor the names in the engine's function table, without bundling the functions. */
export function functionNames(): Plugin {
  return {
    name: "console:function-names",
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    async load(id) {
      if (id !== `\0${MODULE}`) return undefined;
      const { root } = this.environment.config;
      const rows = await readRows(root, "table.ts", "functionRows");
      const unsupported = await readRows(root, "unsupported.ts", "unsupportedFunctions");
      const names = rows
        .filter((row) => !unsupported.some(({ name }) => name === row.name))
        .flatMap(({ name, aliases = [] }) => [name, ...aliases]);
      return `export const functionNames = ${JSON.stringify(names)};`;
    },
  };
}
