// Zutano's memory and storage, in bytes, beside the size of the same documents as JSON.
import { join } from "node:path";
import { users } from "./data.js";
import { withBrowser } from "./host.js";

const UPDATE_ROUNDS = 20;

/** The heap of the page's worker after a collection, with the contents of its typed arrays. */
async function workerHeap(browser) {
  const session = await browser.newBrowserCDPSession();
  const { targetInfos } = await session.send("Target.getTargets");
  const { targetId } = targetInfos.find(({ type }) => type === "worker");
  // Playwright has no session for a worker, so its commands travel inside the browser's.
  const { sessionId } = await session.send("Target.attachToTarget", { targetId, flatten: false });
  function ask(id, method) {
    return new Promise((resolve, reject) => {
      session.on("Target.receivedMessageFromTarget", ({ message }) => {
        const reply = JSON.parse(message);
        if (reply.id !== id) return;
        if (reply.error) reject(new Error(`${method}: ${reply.error.message}`));
        else resolve(reply.result);
      });
      session
        .send("Target.sendMessageToTarget", { sessionId, message: JSON.stringify({ id, method }) })
        .catch(reject);
    });
  }
  await ask(1, "HeapProfiler.collectGarbage");
  const { usedSize, backingStorageSize } = await ask(2, "Runtime.getHeapUsage");
  await session.detach();
  return usedSize + backingStorageSize;
}

export async function measureFootprint({ n, setupMs, url, scratch }) {
  const docs = users(n);
  const jsonBytes = docs.reduce((sum, doc) => sum + Buffer.byteLength(JSON.stringify(doc)), 0);
  const opened = (use) =>
    withBrowser(join(scratch, "footprint"), url, async (call, browser) => {
      const ask = (method, arg) => call(method, arg, setupMs);
      await ask("open", "zutano");
      return use(ask, async () => {
        await ask("adapter", "useEveryIndex");
        return workerHeap(browser);
      });
    });

  const heapAfterLoad = await opened(async (ask, heap) => {
    await ask("measure", { name: "load", n, run: 0 });
    return heap();
  });
  return opened(async (ask, heap) => {
    const heapAfterOpen = await heap();
    const stored = await ask("storedBytes");
    const storedByRound = [];
    while (storedByRound.length < UPDATE_ROUNDS) {
      await ask("adapter", "updateAll");
      storedByRound.push(await ask("storedBytes"));
    }
    const totalAge = docs.reduce((sum, doc) => sum + doc.age + UPDATE_ROUNDS, 0);
    if ((await ask("adapter", "totalAge")) !== totalAge) throw new Error("WRONG: some updates are missing");
    return { jsonBytes, heapAfterLoad, heapAfterOpen, stored, storedByRound };
  });
}
