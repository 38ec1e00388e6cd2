// Times sync against `zutano serve`, in Chromium with on-disk profiles: node test/bench/sync.js [--n N] [--runs N]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { createServer } from "node:http";
import { readFile } from "node:fs/promises";
import { bundlePackage } from "../../scripts/bundle.js";
import { key, users } from "./src/data.js";
import { withBrowser } from "./src/host.js";

const CHANGES = 100;
const MAX_PULL_RATIO = 3;
const LIMIT_MS = 600_000;

const { values: flags } = parseArgs({
  options: { n: { type: "string", default: "100000" }, runs: { type: "string", default: "3" } },
});
const [n, runs] = [Number(flags.n), Number(flags.runs)];
if (!(n >= 20 * CHANGES && runs >= 1))
  throw new Error(`--n must be at least ${20 * CHANGES}, --runs at least 1`);

/** The page's side. It is served as text, so it may use nothing from this file. */
function definePage({ open }, { arangoRemote, sync }, { users, key }) {
  let db, link;
  const timed = async (work, count) => {
    const start = performance.now();
    await work();
    const elapsed = performance.now() - start;
    const stored = (await db.collection("users").count()).count;
    if (stored !== count) throw new Error(`${stored} documents instead of ${count}`);
    return elapsed;
  };
  const connect = async () => (db = await open("bench", { collections: { users: {} } }));
  window.bench = {
    async import({ count }) {
      const documents = users(count);
      await connect();
      return timed(() => db.collection("users").import(documents), count);
    },
    async firstPull({ url, count }) {
      await connect();
      const options = { collections: ["users"], remote: arangoRemote({ url }), interval: 1e9 };
      return timed(() => (link = sync(db, options)).flush(), count);
    },
    flush: ({ count }) => timed(() => link.flush(), count),
    async editAndFlush({ count, changes, mark }) {
      const patches = Array.from({ length: changes }, (_, i) => ({ _key: key(count - 1 - i), mark }));
      return timed(
        () =>
          db
            .collection("users")
            .updateAll(patches)
            .then(() => link.flush()),
        count,
      );
    },
    countMarked: async (mark) =>
      (await db.query("RETURN COUNT(FOR u IN users FILTER u.mark == @mark RETURN 1)", { mark })).next(),
  };
}

async function servePage(dist) {
  const page = `<script type="module">
    import * as zutano from "./index.js"; import * as sync from "./sync.js"; import * as data from "./data.js";
    (${String(definePage)})(zutano, sync, data);
  </script>`;
  const server = createServer(({ url }, response) => {
    if (url === "/") return response.writeHead(200, { "Content-Type": "text/html" }).end(page);
    const path = new URL(url, "http://localhost").pathname;
    readFile(path === "/data.js" ? join(import.meta.dirname, "src", path) : join(dist, path)).then(
      (body) => response.writeHead(200, { "Content-Type": "text/javascript" }).end(body),
      () => response.writeHead(204).end(),
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { origin: `http://127.0.0.1:${server.address().port}`, close: () => server.close() };
}

async function withServer(dist, origin, use) {
  const args = [join(dist, "cli.js"), "serve", "--port", "0", "--allow-origin", origin];
  const server = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
  try {
    return await use(/http:\S+/.exec(String(await once(server.stdout, "data")))[0]);
  } finally {
    server.kill();
  }
}

async function post(url, path, body) {
  const response = await fetch(`${url}/_api/${path}`, { method: "POST", body: JSON.stringify(body) });
  if (!response.ok) throw new Error(await response.text());
}

/** The times of each step, for a collection of `count` documents. */
async function measure({ dist, origin, scratch }, url, count) {
  const { arangoRemote } = await import(pathToFileURL(join(dist, "sync.js")));
  const times = {};
  const note = (name, time) => (times[name] ??= []).push(time);
  const inNewProfile = (use) => withBrowser(mkdtempSync(join(scratch, "profile-")), origin, use);

  await post(url, "collection", { name: "users" });
  await post(url, "import?collection=users&type=list", users(count));
  const start = performance.now();
  await arangoRemote({ url }).prepare(["users"]);
  note("`prepare`, once for the server", performance.now() - start);

  for (let run = 0; run < runs; run++) {
    note("Local import", await inNewProfile((call) => call("import", { count }, LIMIT_MS)));
    await inNewProfile(async (call) => {
      const time = async (name, method, more) =>
        note(name, await call(method, { url, count, ...more }, LIMIT_MS));
      await time("First pull", "firstPull");
      const mark = `run ${run}`;
      await post(url, "cursor", {
        query: "FOR key IN @keys UPDATE key WITH { mark: @mark, zutano: { stamp: null } } IN users",
        bindVars: { keys: Array.from({ length: CHANGES }, (_, i) => key(i * 7)), mark },
      });
      await time(`Then, pull ${CHANGES} changes`, "flush");
      await time(`Write and push ${CHANGES} changes`, "editAndFlush", { changes: CHANGES, mark });
      await time("Sync without changes", "flush");
      const marked = await call("countMarked", mark, LIMIT_MS);
      if (marked !== 2 * CHANGES) throw new Error(`${marked} changed documents instead of ${2 * CHANGES}`);
    });
  }
  const median = (list) => list.toSorted((a, b) => a - b)[list.length >> 1];
  return Object.fromEntries(Object.entries(times).map(([name, list]) => [name, median(list)]));
}

const scratch = mkdtempSync(join(tmpdir(), "zutano-bench-"));
const dist = join(scratch, "dist");
const site = await servePage(dist);
try {
  await bundlePackage(dist);
  const { origin } = site;
  const counts = [Math.round(n / 10), n];
  const results = [];
  for (const count of counts) {
    results.push(await withServer(dist, origin, (url) => measure({ dist, origin, scratch }, url, count)));
  }
  console.log(`Median of ${runs}, in ms, ${cpus().length} x ${cpus()[0].model}\n`);
  console.log(`| Documents | ${counts.join(" | ")} |\n| --- | --: | --: |`);
  for (const name of Object.keys(results[0])) {
    console.log(`| ${name} | ${results.map((result) => Math.round(result[name])).join(" | ")} |`);
  }
  const ratio = results[1]["First pull"] / results[1]["Local import"];
  const verdict = ratio <= MAX_PULL_RATIO ? "met" : "missed";
  console.log(`\nFirst pull: ${ratio.toFixed(2)} x the import (target ${MAX_PULL_RATIO} x: ${verdict})`);
} finally {
  site.close();
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
