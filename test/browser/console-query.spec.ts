import { ConsolePage, expect, test } from "./support/console-page.ts";

test("Stop ends an endless write, which leaves nothing, and the next query runs", async ({ app, page }) => {
  await app.fill("notes", [{ _key: "a" }]);
  const [worker] = page.workers();
  await app.start(
    `FOR n IN 1..1000000 FOR m IN 1..1000000 FILTER n * m == 1 OR RAND() > 2 INSERT {} INTO notes`,
  );
  await expect(app.result).toHaveAttribute("aria-busy", "true");
  await app.button("Stop").click();
  await expect(app.result).toContainText("The query was stopped");
  await expect(app.result).toContainText("It has changed nothing");

  await app.run(`INSERT { _key: "b" } INTO notes`);
  await expect(app.collections).toHaveText(["notes 2"]);
  expect(page.workers().map((running) => running === worker)).toEqual([true]);
});

test("a second press of Stop ends a worker that does not answer", async ({ app, page }) => {
  await app.fill("notes", [{ _key: "a" }]);
  await page.workers()[0]?.evaluate(
    () =>
      void setTimeout(() => {
        for (;;);
      }),
  );
  await app.start("RETURN 1");
  await app.button("Stop").click();
  await app.button("Force stop").click();
  await expect(app.result).toContainText("either all of its changes");
  await app.run("RETURN LENGTH(notes)");
  expect(await app.rows()).toEqual([1]);
});

test("the table scrolls through 100,000 rows, by wheel and by keyboard", async ({ app, page }) => {
  await app.run("FOR n IN 1..100000 RETURN { n, name: CONCAT('row ', n) }");
  const table = page.getByRole("grid");
  const cell = (text: string) => table.getByRole("gridcell", { name: text, exact: true });
  await expect(app.result.getByRole("status")).toContainText("100,000 rows");

  await table.hover();
  await page.mouse.wheel(0, 30 * 50_000);
  await expect(cell("row 50003")).toBeInViewport();
  expect(await table.getByRole("row").count()).toBeLessThan(60);

  await table.press("End");
  await expect(cell("row 100000")).toBeInViewport();
  await table.press("ArrowUp");
  await table.press("Enter");
  await expect(app.dialog).toContainText('"name": "row 99999"');
  await page.keyboard.press("Escape");
  await expect(table).toBeFocused();
});

test("the editor completes, underlines errors and binds parameters", async ({ app, page }) => {
  await app.fill("plants", [{ height: 3, origin: { country: "Mexico" } }]);
  await app.editor.fill("");
  const steps = [
    ["FOR p IN pla", "plants"],
    [" RETU", "RETURN"],
    [" UPPE", "UPPER"],
    ["p.ori", "origin"],
    [".cou", "country"],
  ];
  for (const [typed = "", offered = ""] of steps) {
    await app.editor.pressSequentially(typed);
    await page.getByRole("option", { name: new RegExp(`^${offered}`) }).click();
  }
  await expect(app.editor).toHaveText("FOR p IN plants RETURN UPPER(p.origin.country");

  const underlined = page.locator(".cm-lintRange-error");
  await app.editor.fill("FOR p IN plants FILTRE p RETURN p");
  await expect(underlined).toHaveText("FILTRE");
  await app.run("FOR p IN plants\nRETURN NO_SUCH(p)");
  await expect(underlined).toHaveText("NO_SUCH");
  await expect(page.getByRole("alert")).toContainText("line 2, column 8");

  await app.editor.fill("FOR p IN @@source RETURN [p.height * @factor, 1 / 0] // @unused");
  await page.getByLabel("@@source").fill("plants");
  await page.getByLabel("@factor").fill("14");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("gridcell")).toHaveText("[42, null]");
  await expect(page.getByRole("note")).toContainText(/division by zero/i);
  await expect(underlined).toHaveCount(0);
});

test("history, saved queries and the draft outlast a reload", async ({ app, page }) => {
  await app.run("RETURN 'first'");
  await app.button("Save").click();
  await app.dialog.getByLabel("Name").fill("Mine");
  await app.answer("Save");
  await app.run("RETURN 'second'");
  await app.editor.fill("RETURN 'unfinished'");

  await page.reload();
  await expect(app.editor).toHaveText("RETURN 'unfinished'");
  await app.button("Mine").click();
  await expect(app.editor).toHaveText("RETURN 'first'");
  await app.button("History").click();
  await app.dialog.getByRole("button", { name: "second" }).click();
  await expect(app.editor).toHaveText("RETURN 'second'");
});

test("a live result and the counts follow another tab, and Explain and Live never write", async ({
  app,
  page,
  openTab,
}) => {
  await app.fill("notes", [{ text: "one" }]);
  await app.button("Explain").click();
  await expect(app.result.getByRole("rowheader", { name: "Insert" })).toBeVisible();
  await page.getByRole("switch", { name: "Live" }).check();
  await expect(page.getByRole("alert")).toContainText("Error 11");

  await app.run("FOR note IN notes SORT note.text RETURN note.text");
  await expect(page.getByRole("gridcell")).toHaveText(["one"]);
  await new ConsolePage(await openTab(page.url())).run("INSERT { text: 'two' } INTO notes");
  await expect(page.getByRole("gridcell")).toHaveText(["one", "two"]);
  await expect(app.collections).toHaveText(["notes 2"]);
});
