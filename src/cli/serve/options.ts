import { BlockList, isIP, isIPv6 } from "node:net";
import { parseArgs } from "node:util";
import { SYSTEM_DATABASE } from "../../engine/operations/about.ts";
import { messageOf } from "../../values/errors.ts";
import { UsageError } from "../usage-error.ts";

export const SERVE_HELP = `Usage: zutano serve [options]

Serves ArangoDB's HTTP API from memory, for tests and local work.

  --host ADDRESS         where to listen (127.0.0.1); any but a loopback address needs a password
  --port NUMBER          8529 by default; 0 picks a free port
  --database NAME        the database that is preloaded, and that paths without /_db/NAME mean (_system)
  --load NAME=FILE       imports a CSV, TSV, JSON or GeoJSON file as collection NAME; may be repeated
  --restore PATH         restores a dump, a folder or a zip, first
  --password TEXT        demands this password, of the user root; or set ZUTANO_PASSWORD
  --allow-host NAME      also answers requests for this host name; may be repeated
  --allow-origin ORIGIN  lets pages of this origin in, such as http://localhost:5173; may be repeated
  --max-body-bytes N     answers a larger request body with 413 (134217728)
  --help                 shows this text`;

export interface ServeOptions {
  readonly host: string;
  readonly port: number;
  readonly database: string;
  readonly load: string[];
  readonly restore: string | undefined;
  readonly password: string | undefined;
  /** As `URL` writes host names. */
  readonly allowedHosts: readonly string[];
  readonly allowedOrigins: readonly string[];
  readonly maxBodyBytes: number | undefined;
}

const FLAGS = {
  host: { type: "string", default: "127.0.0.1" },
  port: { type: "string", default: "8529" },
  database: { type: "string", default: SYSTEM_DATABASE },
  load: { type: "string", multiple: true },
  restore: { type: "string" },
  password: { type: "string" },
  "allow-host": { type: "string", multiple: true },
  "allow-origin": { type: "string", multiple: true },
  "max-body-bytes": { type: "string" },
  help: { type: "boolean", short: "h" },
} as const;

/** Returns undefined if help is asked for. */
export function parseServeOptions(args: string[], environment: NodeJS.ProcessEnv): ServeOptions | undefined {
  const flags = readFlags(args);
  if (flags.help) return undefined;
  const { host, database, load = [], restore, "max-body-bytes": maxBodyBytes } = flags;
  const password = flags.password ?? environment.ZUTANO_PASSWORD;
  if (password === "") throw new UsageError("the password is empty; give one, or leave it unset");
  if (password === undefined && !isLoopback(host)) {
    throw new UsageError(
      `others can reach "${host}", so it needs a password; set ZUTANO_PASSWORD or pass --password`,
    );
  }
  return {
    host,
    port: wholeNumber("--port", flags.port, 0, 65535),
    database,
    load,
    restore,
    password,
    allowedHosts: [host, ...(flags["allow-host"] ?? [])].map(checkHost),
    allowedOrigins: (flags["allow-origin"] ?? []).map(checkOrigin),
    maxBodyBytes:
      maxBodyBytes === undefined ? undefined : wholeNumber("--max-body-bytes", maxBodyBytes, 1, 2 ** 30),
  };
}

/** The name in a `Host` header or an address, in one spelling. Undefined if it is none. */
export function hostnameOf(text: string): string | undefined {
  const url = `http://${isIPv6(text) ? `[${text}]` : text}`;
  return /^[\w.:[\]-]+$/.test(text) && URL.canParse(url) ? new URL(url).hostname : undefined;
}

function readFlags(args: string[]): ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>["values"] {
  try {
    return parseArgs({ args, options: FLAGS }).values;
  } catch (error) {
    throw new UsageError(`${messageOf(error)}; see zutano serve --help`);
  }
}

function isLoopback(host: string): boolean {
  if (!isIP(host)) return host === "localhost";
  const loopback = new BlockList();
  loopback.addSubnet("127.0.0.0", 8);
  loopback.addAddress("::1", "ipv6");
  return loopback.check(host, isIPv6(host) ? "ipv6" : "ipv4");
}

function wholeNumber(flag: string, text: string, least: number, most: number): number {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new UsageError(`${flag} must be a whole number from ${least} to ${most}, not "${text}"`);
}

function checkHost(text: string): string {
  const name = hostnameOf(text);
  if (name) return name;
  throw new UsageError(`"${text}" is no host name or address`);
}

function checkOrigin(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // Not `url.origin`, which is "null" for the schemes of browser extensions and app shells.
  if (url?.host) return `${url.protocol}//${url.host}`;
  throw new UsageError(`--allow-origin takes an origin such as http://localhost:5173, not "${text}"`);
}
