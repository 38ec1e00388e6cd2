import { ConsolePage, expect, test } from "./support/console-page.ts";

test("documents are created, found, edited and deleted, and deleting asks first", async ({
  app,
  page,
  openTab,
}) => {
  await app.fill("notes", [{ _key: "a", text: "ripe" }]);
  await app.visit("notes");
  const json = page.getByRole("textbox", { name: "Document as JSON" });
  const cells = page.getByRole("gridcell");

  await app.button("New document").click();
  await json.fill("[1]");
  await app.answer("Save");
  await expect(app.dialog.getByRole("alert")).toContainText("A document is a JSON object");
  await json.fill('{ "_key": "b", "text": "hard" }');
  await page.keyboard.press("Escape");
  await expect(app.dialog).toContainText("Discard your changes?");
  await page.keyboard.press("Escape");
  await app.answer("Save");
  await expect(cells).toHaveText(["a", "ripe", "b", "hard"]);

  await page.getByRole("searchbox").fill("HAR");
  await expect(cells).toHaveText(["b", "hard"]);
  await cells.first().click();
  await json.fill('{ "text": "harder" }');
  await json.press("ControlOrMeta+Enter");
  await expect(cells).toHaveText(["b", "harder"]);

  await cells.first().click();
  const other = new ConsolePage(await openTab(page.url().split("#")[0]));
  await other.run("UPDATE 'b' WITH { text: 'hardest' } IN notes");
  await app.answer("Save");
  await expect(app.dialog.getByRole("alert")).toContainText("changed since you opened it");
  await app.answer("Cancel");
  await expect(cells).toHaveText(["b", "hardest"]);

  await cells.first().click();
  await app.answer("Delete");
  await expect(app.button("Cancel", app.dialog)).toBeFocused();
  await app.answer("Cancel");
  await expect(other.collections).toHaveText(["notes 2"]);
  await app.answer("Delete");
  await app.answer("Delete");
  await expect(app.collections).toHaveText(["notes 1"]);
});

test("indexes and collections are created and dropped", async ({ app, page }) => {
  await app.fill("users", [{ email: "a" }]);
  await app.visit("users");
  await app.tab("Indexes");
  await app.button("New index").click();
  await app.dialog.getByLabel("Fields").fill("email");
  await app.dialog.getByLabel("Unique").check();
  await app.answer("Create");
  await expect(page.getByRole("row", { name: "email" })).toContainText("unique");
  await app.button("Drop the index on email").click();
  await app.answer("Drop");
  await expect(page.getByRole("rowheader")).toHaveText(["_key"]);

  await app.button("More actions").click();
  await app.button("Empty collection").click();
  await expect(app.dialog).toContainText("1 document will be deleted");
  await app.answer("Empty");
  await expect(app.collections).toHaveText(["users 0"]);
  await app.button("More actions").click();
  await app.button("Drop collection").click();
  await app.answer("Drop");
  await expect(app.collections).toHaveCount(0);
});

test("markup in names and values is only ever text", async ({ app, page }) => {
  const markup = `<img src=x onerror="document.title='attacked'">`;
  const planted = page.locator("img[onerror]");
  await app.fill("notes", [{ [markup]: markup, name: markup, latitude: 1, longitude: 2 }]);
  await app.run("FOR note IN notes RETURN { note, edge: { _from: note._id, _to: CONCAT('x/', note.name) } }");
  for (const view of ["Table", "JSON", "Graph", "Map"]) {
    await app.tab(view);
    await expect(page.getByRole("tabpanel")).toContainText("<img src=x");
    await expect(planted).toHaveCount(0);
  }
  await app.run("FOR note IN notes RETURN FAIL(note.name)");
  await expect(page.getByRole("alert")).toContainText(markup);

  await app.visit("notes");
  await expect(page.getByRole("columnheader", { name: markup })).toBeVisible();
  await page.getByRole("gridcell", { name: markup }).first().click();
  await expect(app.dialog).toContainText("<img src=x");
  await expect(planted).toHaveCount(0);
  await expect(page).not.toHaveTitle("attacked");
});

test("an app's database opens by name, a typo creates none, and a deletion is told", async ({
  app,
  page,
  tab,
}) => {
  await tab.evaluate(async () => {
    const db = await window.zutano.open("shop", { version: 3, collections: { orders: {} } });
    await db.collection("orders").save({ total: 7 });
  });
  await app.button("Database: console").click();
  await app.dialog.getByRole("link", { name: "shop" }).click();
  await expect(app.collections).toHaveText(["orders 1"]);
  await expect(app.button("Load the airport sample")).toHaveCount(0);

  await page.goto(page.url().replace("shop", "shpo"));
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("There is no database named “shpo”");
  expect(await tab.evaluate(() => window.zutano.listDatabases())).toEqual(["console", "shop"]);

  await page.goBack();
  await expect(app.collections).toHaveText(["orders 1"]);
  await tab.evaluate(() => window.zutano.deleteDatabase("shop"));
  await expect(page.getByRole("alert")).toContainText("deleted");
});
