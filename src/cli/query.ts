import { parseArgs } from "node:util";
import { checkExportFormat, exportRows } from "../transfer/export.ts";
import { parseJson } from "../transfer/json-parser.ts";
import { Notes } from "../transfer/report.ts";
import type { ExportFormat } from "../transfer/types.ts";
import { messageOf } from "../values/errors.ts";
import { finish } from "../values/task.ts";
import { isObject, type Value, type ValueObject } from "../values/value.ts";
import { ALL_FEATURES } from "../session/features/all.ts";
import { Session } from "../session/session.ts";
import { IMPORT_FLAGS, withFlag, type LoadOptions } from "./import-flags.ts";
import { printMessage } from "./messages.ts";
import { atPath, openFile, preload } from "./preload.ts";
import { splitAssignment, UsageError } from "./usage-error.ts";

const QUERY_HELP = `Usage: zutano query [options] QUERY

Runs an AQL query over files, in memory, and prints the rows as one JSON array.

  zutano query --load airports=airports.csv "FOR a IN airports LIMIT 3 RETURN a"

Options:
  --load NAME=FILE          read a CSV, TSV, JSON, JSON Lines or GeoJSON file, gzipped or not,
                            into collection NAME; may be repeated; FILE "-" is standard input
  --restore PATH            read a dump's folder or zip first
  --bind NAME=VALUE         the value of @NAME: JSON, or else text; may be repeated
  --bind-vars JSON          several bind values as one object
  --file FILE               read the query from a file, or with "-" from standard input
  --output FORMAT           json (default), jsonl or csv
  -q, --quiet               print no notes and warnings
  -h, --help                print this text

How to read a file. Each applies to the --load before it, or, ahead of them all, to every one:
  --format FORMAT           csv, tsv, json, jsonl or geojson
  --encoding LABEL          such as utf-8 or windows-1250
  --delimiter CHARACTER     or the word tab
  --decimal-separator . | ,
  --header-line NUMBER      the line that holds the column names
  --columns A,B,C           the column names of a file without a header
  --types COLUMN=TYPE,...   string, number, boolean or json
  --key COLUMN              becomes _key
  --from COLUMN, --to COLUMN
                            become _from and _to, and make the collection one of edges
  --from-prefix NAME, --to-prefix NAME
                            the collection of the keys in those columns
  --on-duplicate MODE       error (default), update, replace or ignore
  --on-error MODE           abort (default), or skip to leave out bad rows and list them
  --max-bytes NUMBER        the most that compressed input may expand to

Exit codes: 0 on success, 1 if a file or the query fails, 2 if the command line is wrong.`;

const FLAGS = {
  ...IMPORT_FLAGS,
  load: { type: "string", multiple: true },
  restore: { type: "string", multiple: true },
  bind: { type: "string", multiple: true },
  "bind-vars": { type: "string" },
  file: { type: "string" },
  output: { type: "string" },
  quiet: { type: "boolean", short: "q" },
  help: { type: "boolean", short: "h" },
} as const;

/** What is no JSON is text, so that `--bind zip=00501` and `--bind city=Paris` need no quotes. */
function parseBindValue(text: string): Value {
  try {
    return parseJson(text, 1, new Notes());
  } catch {
    return text;
  }
}

function parseBindVars(object: string | undefined, assignments: readonly string[]): ValueObject {
  const given = parseBindValue(object ?? "{}");
  if (!isObject(given)) throw new UsageError(`--bind-vars takes a JSON object, such as '{"limit": 3}'`);
  const pairs = assignments.map((assignment) => splitAssignment(assignment, "--bind NAME=VALUE"));
  return { ...given, ...Object.fromEntries(pairs.map(([name, text]) => [name, parseBindValue(text)])) };
}

function parseOutput(format: string | undefined): ExportFormat {
  try {
    return checkExportFormat(format);
  } catch (error) {
    throw new UsageError(`--output: ${messageOf(error)}`);
  }
}

async function readQuery(positionals: readonly string[], file: string | undefined): Promise<string> {
  if (positionals.length + (file === undefined ? 0 : 1) !== 1) {
    throw new UsageError("pass one query: in quotes as a single argument, or with --file");
  }
  return file === undefined
    ? (positionals[0] as string)
    : atPath(file, async () => (await openFile(file)).text());
}

export async function runQuery(args: string[]): Promise<void> {
  const { values, positionals, tokens } = parseArgs({
    args,
    options: FLAGS,
    allowPositionals: true,
    tokens: true,
  });
  if (values.help) return console.log(QUERY_HELP);
  const { load = [], restore: [restore, ...moreDumps] = [], bind = [], file, quiet } = values;
  if (moreDumps.length > 0) throw new UsageError("--restore can be given once");
  if ([file, restore, ...load.map((pair) => pair.split("=")[1])].filter((path) => path === "-").length > 1) {
    throw new UsageError("standard input can be read only once");
  }
  // The first entry holds the flags that come ahead of all files.
  const options: LoadOptions[] = [{}];
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    options.push(
      token.name === "load"
        ? { ...options[0] }
        : withFlag(options.pop() ?? {}, token.name, token.value ?? ""),
    );
  }
  const [bindVars, format] = [parseBindVars(values["bind-vars"], bind), parseOutput(values.output)];
  const text = await readQuery(positionals, file);

  const session = await Session.open("_system", { storage: "memory", features: ALL_FEATURES });
  try {
    // A mistake in the query should not have to wait for the files.
    await session.run("parseQuery", [text]);
    await preload(session, {
      load,
      restore,
      loadOptions: options.slice(1),
      maxBytes: options[0]?.maxBytes,
      quiet,
    });
    const { rows, extra } = await session.run("runQuery", [text, bindVars, { maxRuntime: 0 }]);
    if (!quiet) for (const { code, message } of extra.warnings) printMessage(`warning ${code}: ${message}`);
    for await (const chunk of finish(exportRows(rows, format)).stream()) process.stdout.write(chunk);
  } finally {
    session.stop();
  }
}
