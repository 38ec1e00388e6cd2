import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "./support/console-page.ts";

const STOCK = "zip;city;price\r\n00501;Holtsville;1,5\r\n10001;=New York;2,25\r\n";

test("a dropped file is previewed, imported as chosen, and exported", async ({ app, page }) => {
  await expect(app.editor).toBeVisible();
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "stock list.csv"));
    return transfer;
  }, STOCK);
  await app.editor.dispatchEvent("dragover", { dataTransfer });
  await expect(page.getByText("Drop to import")).toBeVisible();
  await app.editor.dispatchEvent("drop", { dataTransfer });

  const firstRow = app.dialog.getByRole("row").nth(1).getByRole("gridcell");
  await expect(firstRow).toHaveText(["00501", "Holtsville", "1.5"]);
  await app.dialog.getByLabel("Key", { exact: true }).selectOption("zip");
  await app.dialog.getByText("Format and types").click();
  await app.dialog.getByLabel("Type of price").selectOption("Text");
  await expect(firstRow).toHaveText(["00501", "00501", "Holtsville", "1,5"]);
  await expect(app.collections).toHaveCount(0);
  await app.answer("Import");
  await expect(app.collections).toHaveText(["stock_list 2"]);

  const lines = await app.export("JSON Lines");
  expect(lines.name).toBe("stock_list.jsonl");
  expect(
    lines.buffer
      .toString()
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { _key: "00501", city: "Holtsville", price: "1,5" },
    { _key: "10001", city: "=New York", price: "2,25" },
  ]);
  expect((await app.export("CSV")).buffer.toString()).toContain("'=New York");
});

test("a failed import says why and leaves nothing", async ({ app }) => {
  await app.upload("Import a file", { name: "twice.csv", buffer: Buffer.from("_key,n\na,1\na,2\n") });
  await app.answer("Import");
  await expect(app.dialog.getByRole("alert")).toContainText(/line 3/i);
  await expect(app.collections).toHaveCount(0);

  await app.dialog.getByLabel("Skip rows with errors").check();
  await app.answer("Import");
  await expect(app.dialog).toContainText("Imported 1 document into twice, skipped 1");
});

test("exporting the result of a write does not write again", async ({ app }) => {
  await app.fill("notes", []);
  await app.run("INSERT { text: 'once' } INTO notes RETURN NEW.text");
  expect(await app.rows()).toEqual(["once"]);
  await expect(app.collections).toHaveText(["notes 1"]);
});

test("a dump restores into a new database, and replaces only when told to", async ({ app, page }) => {
  await app.fill("notes", [{ _key: "a", tags: ["x"] }]);
  const dump = await app.download("Dump");
  expect(dump.name).toBe("console.zip");

  await app.button("Database: console").click();
  await app.dialog.getByLabel("Open or create by name").fill("copy");
  await app.answer("Create");
  await expect(app.button("Database: copy")).toBeVisible();
  await app.upload("Restore", dump);
  await app.answer("Restore");
  await expect(app.collections).toHaveText(["notes 1"]);

  await app.run("INSERT { _key: 'b' } INTO notes");
  await app.upload("Restore", dump);
  await app.answer("Restore");
  await expect(app.dialog.getByRole("alert")).toContainText("notes");
  await expect(app.collections).toHaveText(["notes 2"]);
  await app.dialog.getByLabel("Replace collections").check();
  await app.answer("Restore");
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await app.run("FOR note IN notes RETURN note");
  expect(await app.rows()).toMatchObject([{ _key: "a", tags: ["x"] }]);
});

test("a restore takes a version for a dump that has none, and the next dump carries it", async ({ app }) => {
  const files = { "t.structure.json": '{"parameters":{"name":"t"}}', "t.data.json": '{"_key":"a"}' };
  const zip = zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));
  await app.upload("Restore", { name: "old.zip", buffer: Buffer.from(zip) });
  await app.dialog.getByLabel("version").fill("3");
  await app.answer("Restore");
  await expect(app.collections).toHaveText(["t 1"]);
  const manifest = unzipSync((await app.download("Dump")).buffer)["dump.json"] as Uint8Array;
  expect(JSON.parse(strFromU8(manifest))).toMatchObject({ zutano: { appVersion: 3 } });
});
