import { expect, test } from "./support/fixtures.ts";

test("imports a gzipped Windows-1252 file, and moves it by a dump", async ({ tab }) => {
  const result = await tab.evaluate(async () => {
    const bytes = Uint8Array.from("id;name;price\r\na;Zo\xeb \x80;1,5\r\n", (character) =>
      character.charCodeAt(0),
    );
    const gzip = await new Response(
      new Blob([bytes]).stream().pipeThrough(new CompressionStream("gzip")),
    ).blob();
    const db = await window.zutano.open("first");
    await db.importFile(gzip, { collection: "items", key: "id" });
    const second = await window.zutano.open("second");
    await second.restore(await db.dump());
    await second.close();
    const reopened = await window.zutano.open("second");
    const csv = await reopened.exportQuery("FOR i IN items RETURN KEEP(i, 'name', 'price')", {
      format: "csv",
    });
    const cut = await db
      .importFile(gzip.slice(0, -4), { collection: "cut" })
      .catch((error: Error) => error.message);
    return [await csv.text(), cut];
  });
  expect(result).toEqual(["name,price\r\nZoë €,1.5\r\n", "the compressed data is damaged or cut short"]);
});

test("answers queries during an import, and cancels it", async ({ tab }) => {
  const result = await tab.evaluate(async () => {
    const rows = new Blob(["1,some text,2.5\n".repeat(60_000)]);
    const file = new Blob(["a,b,c\n", ...Array.from({ length: 50 }, () => rows)]);
    const db = await window.zutano.open("big");
    const controller = new AbortController();
    const phases = new Set<string>();
    const outcome = await db
      .importFile(file, {
        collection: "rows",
        signal: controller.signal,
        onProgress({ phase }) {
          phases.add(phase);
          void db.query("RETURN 1").then(() => controller.abort());
        },
      })
      .catch((error: { errorNum: number }) => error.errorNum);
    return [outcome, [...phases], await db.listCollections()];
  });
  expect(result).toEqual([21, ["reading"], []]);
});
