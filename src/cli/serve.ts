import { once } from "node:events";
import { createServer } from "node:http";
import { isIPv6, type AddressInfo } from "node:net";
import { Server } from "../http/server.ts";
import { ArangoError, ErrorNum, messageOf } from "../values/errors.ts";
import { preload } from "./preload.ts";
import { toRequestListener } from "./serve/adapter.ts";
import { guard } from "./serve/guard.ts";
import { parseServeOptions, SERVE_HELP } from "./serve/options.ts";
import { PasswordAuthenticator } from "./serve/password.ts";

/** `zutano serve`. Resolves once the server listens, which then keeps the process alive. */
export async function runServe(args: string[]): Promise<void> {
  const options = parseServeOptions(args, process.env);
  if (!options) return console.log(SERVE_HELP);
  const { host, port, password, database, maxBodyBytes } = options;
  const authenticator = password === undefined ? undefined : new PasswordAuthenticator(password);
  const api = new Server({ database, maxBodyBytes }, authenticator);
  await preload((await api.databases.open(database)).session, options);

  const server = createServer(toRequestListener(guard((request) => api.handle(request), options)));
  // A client must not lose a race with the server's closing of an idle connection; ArangoDB waits as long.
  server.keepAliveTimeout = 300_000;
  await once(server.listen(port, host), "listening").catch((error: unknown) => {
    const message = `cannot listen on ${host}, port ${port} (${messageOf(error)}); choose another --host or --port`;
    throw new ArangoError(ErrorNum.serviceUnavailable, message);
  });
  const { address, port: boundPort } = server.address() as AddressInfo;
  console.log(`Zutano is listening on http://${isIPv6(address) ? `[${address}]` : address}:${boundPort}`);
  console.log("The data is in memory, and is gone when this process ends.");
}
