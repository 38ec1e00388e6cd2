import { once } from "node:events";
import { createServer, type Server as NodeServer } from "node:http";
import { isIPv6, type AddressInfo } from "node:net";
import { Server } from "../../http/server.ts";
import { ArangoError, ErrorNum, messageOf } from "../../values/errors.ts";
import { preload } from "../preload.ts";
import { toRequestListener } from "./adapter.ts";
import { guard } from "./guard.ts";
import type { ServeOptions } from "./options.ts";
import { PasswordAuthenticator } from "./password.ts";

/** Opens the port only after preloading, so that whoever waits for it finds all the data. */
export async function listen(options: ServeOptions): Promise<{ server: NodeServer; url: string }> {
  const { host, port, password, database, maxBodyBytes } = options;
  const authenticator = password === undefined ? undefined : new PasswordAuthenticator(password);
  const api = new Server({ database, maxBodyBytes }, authenticator);
  await preload((await api.databases.open(database)).session, options);

  const server = createServer(toRequestListener(guard((request) => api.handle(request), options)));
  // As in ArangoDB. Node's 5 seconds would close connections that a driver's pool is about to use.
  server.keepAliveTimeout = 300_000;
  await once(server.listen(port, host), "listening").catch((error: unknown) => {
    const message = `cannot listen on ${host}, port ${port} (${messageOf(error)}); choose another --host or --port`;
    throw new ArangoError(ErrorNum.serviceUnavailable, message);
  });
  const { address, port: boundPort } = server.address() as AddressInfo;
  return { server, url: `http://${isIPv6(address) ? `[${address}]` : address}:${boundPort}` };
}
