import { createRequire } from "node:module";
import { isArangoError, messageOf } from "../values/errors.ts";
import { printMessage } from "./messages.ts";
import { runQuery } from "./query.ts";
import { runServe } from "./serve.ts";
import { UsageError } from "./usage-error.ts";

const HELP = `Usage: zutano COMMAND [options]

Commands:
  query     run an AQL query over CSV and JSON files or a dump
  serve     answer ArangoDB's HTTP API from a database in memory

Run "zutano COMMAND --help" for its options, and "zutano --version" for the version.`;

const COMMANDS = new Map([
  ["query", runQuery],
  ["serve", runServe],
]);

function isUsageError(error: unknown): boolean {
  return (
    error instanceof UsageError || String((error as { code?: unknown }).code).startsWith("ERR_PARSE_ARGS")
  );
}

function runWithoutCommand(first: string | undefined): void {
  if (first === "--help" || first === "-h" || first === "help") return console.log(HELP);
  if (first === "--version" || first === "-v") {
    return console.log(
      (createRequire(import.meta.url)("zutano/package.json") as { version: string }).version,
    );
  }
  const problem = first === undefined ? "name a command" : `unknown command ${JSON.stringify(first)}`;
  throw new UsageError(`${problem}; use ${[...COMMANDS.keys()].join(" or ")}`);
}

/** Runs a command line, and returns its exit code. */
export async function run([name, ...args]: readonly string[]): Promise<number> {
  const command = COMMANDS.get(name ?? "");
  try {
    if (command) await command(args);
    else runWithoutCommand(name);
    return 0;
  } catch (error) {
    if (isUsageError(error)) {
      printMessage(`error: ${messageOf(error)}\nRun "zutano ${command ? `${name} ` : ""}--help" for usage.`);
      return 2;
    }
    printMessage(`error${isArangoError(error) ? ` ${error.errorNum}` : ""}: ${messageOf(error)}`);
    return 1;
  }
}
