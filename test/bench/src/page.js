// Runs on the page's main thread, where every timing is taken.
import { storedBytes } from "./stored-bytes.js";
import { workloads } from "./workloads.js";

const adapters = import.meta.glob("./adapters/*.js");
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
let db;

/** Watches for the longest gap between ticks of a 4 ms timer. */
function watchBlocks() {
  let last = performance.now(),
    longest = 0;
  const tick = () => {
    const now = performance.now();
    longest = Math.max(longest, now - last);
    last = now;
  };
  const timer = setInterval(tick, 4);
  return () => (tick(), clearInterval(timer), longest);
}

async function open(peer) {
  db = await (await adapters[`./adapters/${peer}.js`]()).open();
  return Object.keys(db);
}

async function measure({ peer, name, n, run, capMs }) {
  const w = workloads[name],
    calls = w.args(n, run);
  let results = [];
  await sleep(50);
  const stopWatching = w.block && watchBlocks();
  const start = performance.now();
  if (w.cold) await open(peer);
  if (w.together) results = await Promise.all(calls.map((args) => db[w.method](...args)));
  else {
    for (const args of calls) {
      results.push(await db[w.method](...args));
      if (performance.now() - start > capMs) break;
    }
  }
  const ms = performance.now() - start,
    block = stopWatching ? stopWatching() : undefined;
  return {
    ms,
    block,
    done: results.length,
    of: calls.length,
    sums: w.sum && results.map((r, i) => w.sum(r, calls[i])),
  };
}

window.bench = {
  open,
  measure,
  storedBytes,
  adapter: (method) => db[method](),
  sharing: async ([step, argument]) => (await import("./sharing.js")).steps[step](argument),
  codec: async (options) => (await import("./codec.js")).measureCodec(options),
};
