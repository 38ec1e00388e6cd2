import { Server, type HandlerOptions } from "./server.ts";

export type { HandlerOptions };

/**
 * ArangoDB's HTTP API as a function. The promise never rejects: a failure is a response with ArangoDB's
 * error body.
 *
 * @example
 * const handle = createHandler();
 * const response = await handle(new Request("http://localhost/_api/version"));
 */
export function createHandler(options?: HandlerOptions): (request: Request) => Promise<Response> {
  const server = new Server(options);
  return (request) => server.handle(request);
}
