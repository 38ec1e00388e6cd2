import type { Page } from "@playwright/test";

/** Returns a function that sets the quota. An override lasts only as long as its DevTools session. */
export async function quotaOf(tab: Page): Promise<(quotaSize: number) => Promise<unknown>> {
  const devTools = await tab.context().newCDPSession(tab);
  return (quotaSize) =>
    devTools.send("Storage.overrideQuotaForOrigin", { origin: new URL(tab.url()).origin, quotaSize });
}
