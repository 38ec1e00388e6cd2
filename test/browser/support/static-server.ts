import { once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { text } from "node:stream/consumers";

const CONTENT_TYPES: Record<string, string> = {
  ".css": "text/css",
  ".csv": "text/csv",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".webmanifest": "application/manifest+json",
};

/** Serves folders on a free loopback port, so each server is an origin of its own. */
export class StaticServer {
  /** Sent with every response. */
  readonly headers: Record<string, string> = {};
  /** Gets the body of each POST, by which a page that nothing drives can report. */
  onPost: ((body: string) => void) | undefined;
  readonly #mounts: { prefix: string; folder: string }[] = [];
  readonly #server = createServer((request, response) => {
    const { onPost } = this;
    if (onPost && request.method === "POST")
      return void text(request)
        .then(onPost, () => undefined)
        .then(() => response.end());
    const { pathname } = new URL(request.url ?? "/", this.url);
    const file = this.#find(pathname.endsWith("/") ? `${pathname}index.html` : pathname);
    if (!file) return void response.writeHead(pathname === "/favicon.ico" ? 204 : 404).end();
    const type = CONTENT_TYPES[extname(file)] ?? "application/octet-stream";
    response.writeHead(200, { "Content-Type": type, ...this.headers }).end(readFileSync(file));
  });

  /** The origin, without a final slash. */
  get url(): string {
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  /** `prefix` starts and ends with a slash. The latest mount that has a file serves it. */
  mount(prefix: string, folder: string): this {
    this.#mounts.unshift({ prefix, folder });
    return this;
  }

  async listen(): Promise<this> {
    await once(this.#server.listen(0, "127.0.0.1"), "listening");
    return this;
  }

  close(): void {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  #find(path: string): string | undefined {
    return this.#mounts
      .filter(({ prefix }) => path.startsWith(prefix))
      .map(({ prefix, folder }) => join(folder, path.slice(prefix.length)))
      .find((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
  }
}
