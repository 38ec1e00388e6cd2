import { onTestFinished } from "vitest";
import { listen } from "../../src/cli/serve/listen.ts";
import { parseServeOptions } from "../../src/cli/serve/options.ts";
import { createHandler, type HandlerOptions } from "../../src/http/index.ts";
import "../support/teardown.ts";

export interface Answer {
  status: number;
  headers: Record<string, string>;
  /** Untyped, like everything that comes over HTTP. */
  body: ReturnType<typeof JSON.parse>;
}

/** `signature` is a method and a path. Text and bytes are sent as they are, and other bodies as JSON. */
export type Send = (signature: string, body?: unknown, headers?: Record<string, string>) => Promise<Answer>;

export function sender(handle: (request: Request) => Promise<Response>, origin = "http://localhost"): Send {
  return async (signature, body, headers = {}) => {
    const [method, path] = signature.split(" ");
    const isRaw = body === undefined || typeof body === "string" || body instanceof Uint8Array;
    const init = { method, headers, body: isRaw ? body : JSON.stringify(body) } as RequestInit;
    const response = await handle(new Request(origin + path, init));
    const text = await response.text();
    return {
      status: response.status,
      headers: Object.fromEntries(response.headers),
      body: text ? JSON.parse(text) : undefined,
    };
  };
}

/** A new handler with the document collection `notes`. */
export async function withNotes(options?: HandlerOptions): Promise<Send> {
  const send = sender(createHandler(options));
  await send(`POST ${options?.basePath ?? ""}/_api/collection`, { name: "notes" });
  return send;
}

/** What `toMatchObject` needs to check an error response. */
export function refusal(status: number, errorNum: number) {
  return { status, body: { error: true, code: status, errorNum } };
}

/** Starts `zutano serve` on a free loopback port until the test ends, and returns its address. */
export async function serve(args: string[] = [], environment = {}): Promise<string> {
  const { server, url } = await listen(parseServeOptions(["--port", "0", ...args], environment)!);
  onTestFinished(() => server.close().closeAllConnections());
  return url;
}
