import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { failure, httpError, toResponse } from "../../http/reply.ts";
import { METHODS } from "../../http/server.ts";

/** `localAddress` is the address at which the client reached the server. */
export type SocketHandler = (request: Request, localAddress: string) => Promise<Response>;

/** Lets Node's HTTP server use a function from `Request` to `Response`. */
export function toRequestListener(handle: SocketHandler): RequestListener {
  const answer = async (incoming: IncomingMessage): Promise<Response> =>
    handle(toRequest(incoming), incoming.socket.localAddress ?? "");
  return (incoming, outgoing) => {
    answer(incoming)
      .catch((error: unknown) => toResponse(failure(error)))
      .then((response) => send(response, outgoing))
      .catch(() => outgoing.destroy())
      // A refused body is discarded, not cut off, so that a client that is still sending gets the answer.
      .finally(() => incoming.resume());
  };
}

function toRequest(incoming: IncomingMessage): Request {
  const { method = "GET", url = "", headersDistinct } = incoming;
  if (!METHODS.split(", ").includes(method))
    throw httpError(405, `unknown method ${method}; use one of ${METHODS}`);
  if (!url.startsWith("/")) throw httpError(400, "the request's target must be a path that starts with /");
  const headers = Object.entries(headersDistinct).map(([name, values = []]): [string, string] => [
    name,
    values.join(", "),
  ]);
  const body = method === "GET" || method === "HEAD" ? null : bodyOf(incoming);
  return new Request(`http://localhost${url}`, { method, headers, body, duplex: "half" } as RequestInit);
}

/** Reads nothing until asked. `Readable.toWeb` would end the connection when the reader gives up. */
function bodyOf(incoming: IncomingMessage): ReadableStream<Uint8Array> {
  const chunks = incoming.iterator({ destroyOnReturn: false }) as AsyncIterator<Uint8Array>;
  const source: UnderlyingDefaultSource<Uint8Array> = {
    async pull(controller) {
      const next = await chunks.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    cancel: () => void chunks.return?.(),
  };
  return new ReadableStream(source, { highWaterMark: 0 });
}

async function send(response: Response, outgoing: ServerResponse): Promise<void> {
  const bytes = new Uint8Array(await response.arrayBuffer());
  outgoing.statusCode = response.status;
  for (const [name, value] of response.headers) outgoing.setHeader(name, value);
  outgoing.end(bytes);
}
