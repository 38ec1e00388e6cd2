import { AxeBuilder } from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { ConsolePage, expect, test } from "./support/console-page.ts";

async function expectAccessible(page: Page): Promise<void> {
  // Legacy mode spares a second page per check, and differs only for frames, of which there are none.
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ["violations"] })
    .analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
}

test("it is installable, keeps to its sub-path, and works offline after one visit", async ({
  profile,
  site,
}) => {
  const url = await site.console();
  const context = await profile.context();
  const requested: string[] = [];
  context.on("request", (request) => requested.push(request.url()));
  const app = new ConsolePage(await profile.openTab(url));
  expect(await app.page.evaluate(async () => (await navigator.serviceWorker.ready).scope)).toBe(url);
  const session = await context.newCDPSession(app.page);
  expect(await session.send("Page.getInstallabilityErrors")).toEqual({ installabilityErrors: [] });

  site.close();
  await context.setOffline(true);
  await app.page.reload();
  await app.loadSample();
  await app.example("Shortest path");
  await expect(app.result.getByRole("img")).toHaveAccessibleName(/^4 places/);
  expect(requested.filter((address) => !address.startsWith(url))).toEqual([]);
});

test("axe finds nothing serious in the query page, in either theme", async ({ app, page }) => {
  await expect(app.button("Load the airport sample")).toBeVisible();
  await expectAccessible(page);
  await app.editor.fill(
    "// a place\nRETURN { _from: 'a/1', _to: 'a/2', lat: 1, lon: ABS(@lon), oops: 1 / 0 }",
  );
  await page.getByLabel("@lon").fill("2");
  await app.button("Run").click();
  await expect(page.getByRole("grid")).toBeVisible();
  await expectAccessible(page);

  await app.button("Switch between light and dark").click();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  for (const [view, role] of [
    ["JSON", "textbox"],
    ["Map", "img"],
    ["Plan", "table"],
  ] as const) {
    await app.tab(view);
    await expect(app.result.getByRole(role)).toBeVisible();
    await expectAccessible(page);
  }
});

test("at phone width all is within reach, and axe finds nothing serious", async ({ app, page }) => {
  await page.setViewportSize({ width: 360, height: 720 });
  await expect(app.button("Run")).toBeInViewport({ ratio: 1 });
  await app.button("Menu").click();
  await app.upload("Import a file", { name: "notes.csv", buffer: Buffer.from("text,size\nripe,2\n") });
  await expect(app.dialog.getByRole("grid")).toBeVisible();
  await expectAccessible(page);
  await app.answer("Import");

  await expect(page.getByRole("grid", { name: "Documents" })).toBeVisible();
  await expectAccessible(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await page.getByRole("gridcell", { name: "ripe" }).click();
  await expect(app.button("Save")).toBeInViewport({ ratio: 1 });
  await expectAccessible(page);
});
