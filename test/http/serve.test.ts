import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { Database } from "arangojs";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { runServe } from "../../src/cli/serve.ts";
import { parseServeOptions } from "../../src/cli/serve/options.ts";
import { openInMemory } from "../support/databases.ts";
import { refusal, sender, serve } from "./support.ts";

/** Sends what `fetch` would not, and returns the status of the answer. */
async function rawStatus(url: string, head: string, body = ""): Promise<number> {
  const socket = connect(Number(new URL(url).port), "127.0.0.1");
  socket.write(`${head}\r\nConnection: close\r\n\r\n${body}`);
  return Number((await text(socket)).split(" ")[1]);
}

const basic = (credentials: string) => ({
  authorization: `Basic ${Buffer.from(credentials).toString("base64")}`,
});

describe("the command line", () => {
  test("defaults to 127.0.0.1:8529, and explains itself", async () => {
    expect(parseServeOptions([], {})).toMatchObject({ host: "127.0.0.1", port: 8529, password: undefined });
    const log = vi.spyOn(console, "log").mockReturnValue();
    onTestFinished(() => log.mockRestore());
    await runServe(["--help"]);
    expect(log).toHaveBeenCalledWith(expect.stringContaining("--allow-origin"));
  });

  test.each(["0.0.0.0", "::", "192.0.2.1", "127.example.test", "0", ""])(
    "demands a password for the host %j",
    (host) => {
      expect(() => parseServeOptions(["--host", host], {})).toThrow("needs a password");
    },
  );

  test("takes other hosts with a password, and loopback ones without", () => {
    expect(parseServeOptions(["--host", "0.0.0.0"], { ZUTANO_PASSWORD: "p" })?.password).toBe("p");
    for (const host of ["localhost", "::1", "127.0.0.2"])
      expect(parseServeOptions(["--host", host], {})?.host).toBe(host);
  });

  test.each([
    [["--port", "70000"], "--port"],
    [["--port", "http"], "--port"],
    [["--password", ""], "empty"],
    [["--allow-origin", "*"], "--allow-origin"],
    [["--allow-host", "a/b"], "no host name"],
    [["--verbose"], "--verbose"],
  ])("refuses %j", (args, message) => {
    expect(() => parseServeOptions(args, {})).toThrow(message);
  });

  test("says so when the port is taken", async () => {
    await expect(serve(["--port", new URL(await serve()).port])).rejects.toThrow("choose another");
  });

  test("preloads a dump and files into the named database", async () => {
    const folder = mkdtempSync(join(tmpdir(), "zutano-serve-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const [dump, csv] = [join(folder, "dump.zip"), join(folder, "people.csv")];
    const source = await openInMemory();
    await source.collection("notes").save({ text: "dumped" });
    writeFileSync(dump, new Uint8Array(await (await source.dump()).arrayBuffer()));
    writeFileSync(csv, "name,age\nAda,36\n");
    const url = await serve(["--database", "app", "--restore", dump, "--load", `people=${csv}`]);
    const query = "FOR p IN people FOR n IN notes RETURN [p.age, n.text]";
    const { body } = await sender(fetch, url)("POST /_db/app/_api/cursor", { query });
    expect(body.result).toEqual([[36, "dumped"]]);
  });
});

describe("web pages", () => {
  test("a foreign Host is refused unless it is allowed", async () => {
    const url = await serve(["--allow-host", "DB.test"]);
    const status = (host: string) => rawStatus(url, `GET /_api/version HTTP/1.1\r\nHost: ${host}`);
    for (const host of ["localhost:1", "LOCALHOST", "[::1]:8529", "db.test:80"])
      expect(await status(host)).toBe(200);
    for (const host of [
      "other.test",
      "localhost.other.test",
      "other.test@localhost",
      "localhost/other.test",
      "",
    ]) {
      expect(await status(host)).toBe(403);
    }
  });

  test("a foreign Origin is refused before anything runs", async () => {
    const send = sender(fetch, await serve(["--allow-origin", "http://app.test:5173"]));
    for (const origin of ["http://other.test", "http://app.test:5174", "https://app.test:5173", "null"]) {
      const answer = await send("POST /_api/collection", { name: "notes" }, { origin });
      expect(answer).toMatchObject(refusal(403, 403));
      expect(answer.headers).not.toHaveProperty("access-control-allow-origin");
    }
    expect((await send("GET /_api/collection")).body.result).toEqual([]);
  });

  test("an allowed Origin gets CORS headers, and its preflight needs no password", async () => {
    const origin = "http://app.test:5173";
    const send = sender(fetch, await serve(["--allow-origin", `${origin}/`, "--password", "secret"]));
    expect(
      await send("OPTIONS /_api/cursor", undefined, {
        origin,
        "access-control-request-headers": "authorization",
      }),
    ).toMatchObject({
      status: 200,
      headers: {
        "access-control-allow-origin": origin,
        "access-control-allow-headers": "authorization",
        "access-control-allow-methods": expect.stringContaining("PATCH"),
      },
    });
    expect(await send("GET /_api/version", undefined, { origin })).toMatchObject({
      status: 401,
      headers: {
        "access-control-allow-origin": origin,
        "access-control-expose-headers": expect.stringContaining("etag"),
      },
    });
  });
});

describe("a password", () => {
  test("is demanded on every path, with Basic", async () => {
    const send = sender(fetch, await serve([], { ZUTANO_PASSWORD: "sé:cret" }));
    expect((await send("GET /_api/version", undefined, basic("root:sé:cret"))).status).toBe(200);
    for (const headers of [
      {},
      basic("root:"),
      basic("root:sé:cre"),
      basic("ada:sé:cret"),
      { authorization: "Bearer" },
    ]) {
      expect(await send("GET /_api/version", undefined, headers)).toMatchObject({
        ...refusal(401, 11),
        headers: { "www-authenticate": expect.stringContaining("Basic") },
      });
    }
    for (const path of ["/_db/gone/_api/version", "/_api/job/done", "/_db/_open/_api/version", "/nothing"]) {
      expect((await send(`GET ${path}`, undefined, { "x-arango-async": "store" })).status).toBe(401);
    }
    expect((await send("GET /_open/_api/version")).status).toBe(404);
    const quiet = await send("GET /_api/version", undefined, { "x-omit-www-authenticate": "1" });
    expect(quiet.headers).not.toHaveProperty("www-authenticate");
  });

  test("buys a token that only this server takes, for an hour", async () => {
    const [url, otherUrl] = [await serve(["--password", "secret"]), await serve(["--password", "secret"])];
    const db = new Database({ url });
    onTestFinished(() => db.close());
    await expect(db.login("root", "wrong")).rejects.toMatchObject({ code: 401 });
    const token = await db.login("root", "secret");
    expect((await db.version()).server).toBe("arango");

    const status = async (jwt: string, at = url) =>
      (await sender(fetch, at)("GET /_api/version", undefined, { authorization: `bearer ${jwt}` })).status;
    const [header, claims, signature] = token.split(".");
    const longer = Buffer.from('{"exp":1e12}').toString("base64url");
    expect(await status(token)).toBe(200);
    expect(await status((await db.renewAuthToken())!)).toBe(200);
    expect((await sender(fetch, url)("POST /_open/auth/renew")).status).toBe(401);
    expect((await sender(fetch, url)("POST /_open/auth", " ".repeat(100_000))).status).toBe(413);
    expect(await status(token, otherUrl)).toBe(401);
    for (const altered of [`${header}.${claims}.`, `${header}.${longer}.${signature}`])
      expect(await status(altered)).toBe(401);
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 3_601_000 });
    onTestFinished(() => void vi.useRealTimers());
    expect(await status(token)).toBe(401);
    expect(await sender(fetch, url)("POST /_open/auth", { username: "root" })).toMatchObject(
      refusal(400, 400),
    );
  });
});

describe("the server carries on", () => {
  test("after bodies that are too large, with a length or in chunks", async () => {
    const url = await serve(["--max-body-bytes", "1000"]);
    const large = "x".repeat(3_000_000);
    expect(await sender(fetch, url)("POST /_api/cursor", large)).toMatchObject(refusal(413, 32));
    const chunked = { method: "POST", body: new Blob([large]).stream(), duplex: "half" };
    expect((await fetch(`${url}/_api/cursor`, chunked)).status).toBe(413);
    expect((await sender(fetch, url)("POST /_api/cursor", { query: "RETURN 1" })).body.result).toEqual([1]);
  });

  test("after malformed requests", async () => {
    const url = await serve();
    const host = "HTTP/1.1\r\nHost: localhost";
    expect(await rawStatus(url, "not http")).toBe(400);
    expect(await rawStatus(url, `GET /_api/%E0%A4 ${host}`)).toBe(400);
    expect(await rawStatus(url, `OPTIONS * ${host}`)).toBe(400);
    expect(await rawStatus(url, `TRACE / ${host}`)).toBe(405);
    expect(await rawStatus(url, `POST /_api/cursor ${host}\r\nContent-Length: -1`)).toBe(400);
    expect(await rawStatus(url, `POST /_api/cursor ${host}\r\nContent-Length: 1`, "{")).toBe(400);
    expect(await rawStatus(url, `POST /_api/cursor ${host}\r\nTransfer-Encoding: chunked`, "zz\r\n")).toBe(
      400,
    );
    expect(await rawStatus(url, `GET /_api/version ${host}\r\nContent-Length: 2`, "{}")).toBe(200);

    const body = '{"name":"cut"}';
    const socket = connect(Number(new URL(url).port), "127.0.0.1");
    await text(
      socket.end(`POST /_api/collection ${host}\r\nContent-Length: ${body.length + 1}\r\n\r\n${body}`),
    );
    expect((await sender(fetch, url)("GET /_api/collection")).body.result).toEqual([]);
  });
});
