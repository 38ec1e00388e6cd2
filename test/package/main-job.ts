// The main job at full size, in a new Vite app that has the tarball installed.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import type { Site } from "../browser/support/site.ts";
import { appFolder, pageWith, viteBuild, writeFiles } from "./apps.ts";
import { makeOrders, makeShops } from "./orders-app/data.js";

const ORDER_COUNT = 135_000;

function expectedReport() {
  const orders = makeOrders(ORDER_COUNT);
  const regions = new Map(makeShops().map((shop) => [shop._key, shop.region]));
  const byRegion = [...new Set(regions.values())].sort().map((region) => {
    const paid = orders.filter((order) => order.paid && regions.get(order.shop) === region);
    return { region, orders: paid.length, cents: paid.reduce((sum, order) => sum + order.cents, 0) };
  });
  return { count: ORDER_COUNT, byRegion, last: orders.at(-1) };
}

/** `readInNewBrowser` starts the browser anew, always on the same profile, and returns the page's output. */
export async function checkMainJob(
  name: string,
  site: Site,
  readInNewBrowser: (url: string) => Promise<string>,
): Promise<void> {
  const folder = writeFiles(join(appFolder("tarball"), name), { "index.html": pageWith("./main.js") });
  cpSync(join(import.meta.dirname, "orders-app"), folder, { recursive: true });
  site.mount("/app/", await viteBuild(folder));
  const expected = expectedReport();
  expect(JSON.parse(await readInNewBrowser(`${site.url}/app/?store=${ORDER_COUNT}`))).toEqual(expected);
  expect(JSON.parse(await readInNewBrowser(`${site.url}/app/`))).toEqual(expected);
}
