import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import type { FileProgress, ImportFileOptions } from "../../src/node.ts";
import { documentsIn, fileOf, imported, openEmpty, rowsOf } from "./support.ts";

describe("keys and edges", () => {
  test("a key is the cell as it is written, and its column stays", async () => {
    expect(await documentsIn("id,n\n1.50,2\n", { key: "id" })).toEqual([{ _key: "1.50", id: 1.5, n: 2 }]);
    expect(await documentsIn('[{"id":7}]', { key: "id" })).toEqual([{ _key: "7", id: 7 }]);
    await expect(imported("id,n\na,1\n,2\n", { key: "id" })).rejects.toThrow(/^line 3: "id" .* is empty/);
    await expect(imported("_key,n\n1,1\na b,2\n")).rejects.toMatchObject({
      errorNum: 1221,
      message: /^line 3/,
    });
  });

  test("_from and _to make an edge collection", async () => {
    const db = await openEmpty();
    const ends = { from: "a", to: "b", fromPrefix: "v", toPrefix: "w" };
    await db.importFile(fileOf("a,b\n1,x/2\n"), { collection: "chosen", ...ends });
    await db.importFile(fileOf('{"_from":"v/1","_to":"v/3"}'), { collection: "given" });
    expect((await db.listCollections()).map(({ type }) => type)).toEqual([3, 3]);
    expect(await rowsOf(db, 'FOR v, e IN OUTBOUND "v/1" chosen, given SORT e._to DESC RETURN e._to')).toEqual(
      ["x/2", "v/3"],
    );
    await expect(imported("_from,_to\nv/1,2\n")).rejects.toThrow(/^line 2: .* toPrefix option/);
    await db.createCollection("plain");
    await expect(db.importFile(fileOf("a,b\n1,2\n"), { collection: "plain", ...ends })).rejects.toMatchObject(
      { errorNum: 1218 },
    );
  });

  test.each([
    ["update", { updated: 1 }, { a: 1, b: 2 }],
    ["replace", { updated: 1 }, { b: 2 }],
    ["ignore", { ignored: 1 }, { a: 1 }],
  ] as const)("onDuplicate %s", async (onDuplicate, counts, attributes) => {
    const result = await imported("k,a,b\nx,1,\nx,,2\n", { key: "k", onDuplicate });
    expect(result).toMatchObject({ created: 1, ...counts });
    expect(result.documents).toEqual([{ _key: "x", k: "x", ...attributes }]);
  });

  test("an update that changes nothing still counts as one", async () => {
    const result = await imported("_key\nx\nx\n", { onDuplicate: "update" });
    expect(result).toMatchObject({ created: 1, updated: 1, ignored: 0 });
  });
});

describe("a failed import", () => {
  test("leaves neither documents nor a collection", async () => {
    const db = await openEmpty();
    await db.importFile(fileOf("_key\na\n"), { collection: "old" });
    for (const collection of ["old", "new"]) {
      await expect(db.importFile(fileOf("_key\nb\nc\nb\n"), { collection })).rejects.toThrow(
        /^line 4: .*onDuplicate/,
      );
    }
    expect((await db.listCollections()).map(({ name }) => name)).toEqual(["old"]);
    expect(await rowsOf(db, "FOR d IN old RETURN d._key")).toEqual(["a"]);
  });

  test("goes on under onError: skip, and lists the rows", async () => {
    const table = await imported('k,n\na,1\nb,x,y\nc,"2"x\na,3\nd,4\n', { key: "k", onError: "skip" });
    expect(table).toMatchObject({ created: 2, errors: 3, documents: [{ n: 1 }, { n: 4 }] });
    expect(table.notes.map((note) => note.slice(0, 14))).toEqual([
      "skipped line 3",
      "skipped line 4",
      "skipped line 5",
    ]);
    const lines = await imported('{"n":{\n{"n":2}\n', { onError: "skip" });
    expect(lines).toMatchObject({ errors: 1, documents: [{ n: 2 }] });
  });

  test.each<[object, RegExp]>([
    [{ collection: undefined }, /name the collection/],
    [{ collection: "a b" }, /illegal collection name/],
    [{ delimeter: ";" }, /unknown option "delimeter"/],
    [{ delimiter: ";;" }, /delimiter option must be one character/],
    [{ types: { a: "date" } }, /types option must be/],
    [{ encoding: "klingon" }, /unknown encoding/],
  ])("says what is wrong with %j", async (options, message) => {
    await expect(imported("a\n1\n", options as ImportFileOptions)).rejects.toThrow(message);
  });
});

test("progress is reported, and cancelling leaves nothing", async () => {
  const db = await openEmpty();
  const [controller, reports] = [new AbortController(), [] as FileProgress[]];
  const onProgress = (progress: FileProgress): void => {
    reports.push(progress);
    if (progress.phase === "writing") controller.abort();
  };
  const cancelled = db.importFile(fileOf("a\n1\n2\n"), {
    collection: "t",
    onProgress,
    signal: controller.signal,
  });
  await expect(cancelled).rejects.toMatchObject({ errorNum: 21 });
  expect(reports.at(-1)).toEqual({ phase: "writing", bytesRead: 6, totalBytes: 6, documents: 2 });
  expect(await db.listCollections()).toEqual([]);
});

describe("limits", () => {
  const long = "x".repeat(17 * 1024 * 1024);

  test.each([`a\n${long}`, `a\n"\n${long}`, `[\n{"a":"${long}`, `{}\n{"a":"${long}`])(
    "endless line %#",
    async (text) => {
      await expect(imported(text)).rejects.toThrow(/^line 2: .* 16 MiB/);
    },
  );

  test("a gzip bomb, and damaged gzip", async () => {
    const bomb = gzipSync(`{}\n{}${`${" ".repeat(2 ** 16)}\n`.repeat(520)}`);
    await expect(imported(bomb)).rejects.toMatchObject({
      errorNum: 32,
      message: expect.stringContaining("maxBytes"),
    });
    const gzip = gzipSync("a\n1\n2\n");
    await expect(imported(gzip, { maxBytes: 5 })).rejects.toMatchObject({ errorNum: 32 });
    await expect(imported(gzip.subarray(0, -6))).rejects.toThrow(/damaged or cut short/);
    await expect(imported(gzip.fill(0, gzip.length - 8, gzip.length - 4))).rejects.toThrow(/damaged/);
  });
});

describe("a preview", () => {
  test("says what was detected, and writes nothing", async () => {
    const db = await openEmpty();
    expect(await db.previewFile(fileOf(gzipSync("a;b\n1,5;x\n")))).toEqual({
      format: "csv",
      encoding: "utf-8",
      gzipped: true,
      delimiter: ";",
      decimalSeparator: ",",
      columns: [
        { name: "a", type: "number" },
        { name: "b", type: "string" },
      ],
      documents: [{ a: 1.5, b: "x" }],
      notes: [],
      isEdge: false,
      isComplete: true,
    });
    expect((await db.previewFile(fileOf('[{"a":null,"b":1},{"a":true,"b":""}]'))).columns).toEqual([
      { name: "a", type: "boolean" },
      { name: "b", type: "json" },
    ]);
    expect(await db.listCollections()).toEqual([]);
  });

  test.each([
    ["a,b\n", `1,"${"x".repeat(999)}"\n`],
    ["[", `{"a":1,"b":"${"x".repeat(999)}"},`],
  ])("reads only the start of %j", async (start, row) => {
    const preview = await (await openEmpty()).previewFile(fileOf(`${start}${row.repeat(2000)}"broken`));
    expect([preview.isComplete, preview.documents.length, preview.documents[19]?.a]).toEqual([false, 20, 1]);
  });
});
