import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transformWithOxc } from "vite";
import { root } from "../../scripts/project.js";

/** The first example of the README, as it is written there. */
export function exampleSource(): string {
  const code = /^```(?:ts|js)\n(.*?)^```/ms.exec(readFileSync(join(root, "README.md"), "utf8"))?.[1];
  if (!code) throw new Error("README.md has no ts or js code block");
  return code;
}

/** The example as JavaScript that imports the package from `address`, and ends by printing what it logged as JSON. */
export async function exampleScript(address = "zutano"): Promise<string> {
  const { code } = await transformWithOxc(exampleSource(), "example.ts");
  return `
    const logged = [];
    const console = { log: (...values) => logged.push(...values) };
    ${code.replaceAll('from "zutano"', `from "${address}"`)}
    globalThis.console.info(JSON.stringify(logged));`;
}
