// The apps outside the checkout that install.setup.ts makes, and the tools that run them.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify, stripVTControlCharacters } from "node:util";
import { root } from "../../scripts/project.js";
import { runPath } from "../browser/support/build-package.ts";

export const SOURCES = ["tarball", "git"] as const;
export type Source = (typeof SOURCES)[number];

export const appFolder = (source: Source): string => runPath("apps", source);

/** The folder of the project's own Vite. test/tools has the older ones. */
export const VITE = join(root, "node_modules", "vite");

/** The environment of a user's shell, without what `npm test` and the test runner have added. */
function userEnvironment(): NodeJS.ProcessEnv {
  const added = /^(NODE_ENV|NODE_OPTIONS|FORCE_COLOR|npm_config_local_prefix)$/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !added.test(name)));
}

/** Returns what the command printed, and rejects if it fails. */
export async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  const shell = process.platform === "win32" && command === "npm";
  try {
    return (await promisify(execFile)(command, args, { cwd, shell, env: userEnvironment() })).stdout;
  } catch (error) {
    const { message, stdout } = error as Error & { stdout: string };
    throw new Error(`${message}\n${stdout}`, { cause: error });
  }
}

export function writeFiles(folder: string, files: Record<string, string>): string {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export function pageWith(script: string): string {
  return `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><script type="module" src="${script}"></script>`;
}

/** Builds the app whose index.html is in `folder`, and returns the folder of the result. */
export async function viteBuild(folder: string, vite = VITE, ...flags: string[]): Promise<string> {
  await run(folder, "node", join(vite, "bin/vite.js"), "build", "--base", "./", ...flags);
  return join(folder, "dist");
}

export async function withViteServer(vite: string, folder: string, use: (url: string) => Promise<void>) {
  const args = [join(vite, "bin/vite.js"), "--host", "127.0.0.1", "--port", "0", "--force"];
  const server = spawn("node", args, {
    cwd: folder,
    env: userEnvironment(),
    stdio: ["pipe", "pipe", "inherit"],
  });
  const exited = once(server, "exit");
  try {
    const url = await new Promise<string>((resolve, reject) => {
      let printed = "";
      server.stdout.on("data", (text: Buffer) => {
        printed += text.toString();
        const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(stripVTControlCharacters(printed));
        if (address) resolve(address[0]);
      });
      server.on("exit", () => reject(new Error(`Vite did not start: ${printed}`)));
    });
    await use(url);
  } finally {
    server.kill();
    await exited;
  }
}
