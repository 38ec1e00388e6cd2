import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import type { Database } from "../../src/node.ts";
import { fileOf, openEmpty, rowsOf, type Content } from "./support.ts";

const KNOWS = { collection: "knows", from: ["people"], to: ["people"] };

function stem(name: string): string {
  return `${name}_${createHash("md5").update(name).digest("hex")}`;
}

function structure(name: string, parameters = {}, indexes: object[] = []): string {
  return JSON.stringify({ parameters: { name, type: 2, ...parameters }, indexes }, null, 2);
}

function lines(...values: object[]): string {
  return values.map((value) => `${JSON.stringify(value)}\n`).join("");
}

function filesOf(contents: Record<string, Content>): File[] {
  return Object.entries(contents).map(([name, content]) => fileOf(content, name));
}

async function openFilled(): Promise<Database> {
  const db = await openEmpty();
  const schema = { rule: { required: ["name"] } };
  const people = await db.createCollection("people", {
    keyOptions: { type: "autoincrement", allowUserKeys: false },
    schema,
  });
  await people.saveAll([
    { name: "Zoë\r\n", big: 2 ** 70, huge: 2 ** 60 },
    { name: "Bob", type: 2300, data: {} },
    { name: "Gone" },
  ]);
  await db.query('FOR p IN people FILTER p.name == "Gone" REMOVE p IN people');
  await people.ensureIndex({ type: "persistent", fields: ["name"], unique: true });
  await people.ensureIndex({ type: "geo", fields: ["place"], geoJson: true, name: "where" });
  await db.createGraph("social", [KNOWS]);
  await db.collection("knows").save({ _from: "people/1", _to: "people/2" });
  return db;
}

async function stateOf(db: Database): Promise<unknown> {
  const indexes = (await db.collection("people").indexes()).map((index) => ({ ...index, id: "" }));
  const { keyOptions, schema } = await db.collection("people").properties();
  const query = 'RETURN [(FOR p IN people RETURN p), (FOR v, e IN ANY "people/1" GRAPH "social" RETURN e)]';
  return [indexes, keyOptions, schema, await rowsOf(db, query)];
}

describe("a dump", () => {
  test("is a zip in arangodump's layout", async () => {
    const db = await openFilled();
    const files = unzipSync(new Uint8Array(await (await db.dump()).arrayBuffer()));
    const text = (name: string): string => strFromU8(files[name] as Uint8Array);
    const names = ["people", "knows", "_graphs"].flatMap((name) => [
      `${stem(name)}.structure.json`,
      `${stem(name)}.data.json`,
    ]);
    expect(Object.keys(files).sort()).toEqual(["dump.json", "ENCRYPTION", ...names].sort());
    expect([text("ENCRYPTION"), JSON.parse(text("dump.json")).database]).toEqual(["none", "files"]);
    expect(JSON.parse(text(`${stem("knows")}.structure.json`))).toMatchObject({
      parameters: { name: "knows", type: 3 },
      indexes: [],
    });
    expect(text(`${stem("people")}.data.json`)).toBe(
      lines(...(await rowsOf(db, "FOR p IN people RETURN p"))),
    );
  });

  test("restores documents, revisions, properties, indexes and graphs as of the call", async () => {
    const [db, copy] = [await openFilled(), await openEmpty()];
    const before = await stateOf(db);
    const [zip] = await Promise.all([db.dump(), db.collection("knows").truncate()]);
    expect(await copy.restore(zip)).toEqual({
      collections: [
        { name: "people", documents: 2, indexes: 2 },
        { name: "knows", documents: 1, indexes: 0 },
      ],
      graphs: ["social"],
      notes: [],
    });
    expect(await stateOf(copy)).toEqual(before);
  });

  test("overwrites documents and graphs only when asked to", async () => {
    const db = await openFilled();
    const [zip, before] = [await db.dump(), await stateOf(db)];
    await db.collection("people").truncate();
    await expect(db.restore(zip)).rejects.toThrow(/"knows": it already has documents/);
    expect((await db.collection("people").count()).count).toBe(0);
    await db.collection("knows").truncate();
    await db.graph("social").addVertexCollection("places");
    await expect(db.restore(zip)).rejects.toMatchObject({ errorNum: 1925 });
    await db.collection("people").save({ name: "New" });
    await db.restore(zip, { overwrite: true });
    expect(await stateOf(db)).toEqual(before);
  });

  test("leaves an empty collection the indexes that it has", async () => {
    const db = await openEmpty();
    await (await db.createCollection("people")).ensureIndex({ type: "persistent", fields: ["age"] });
    await db.restore(await (await openFilled()).dump());
    await db.collection("people").ensureIndex({ type: "persistent", fields: ["later"] });
    const fields = (await db.collection("people").indexes()).flatMap((index) => index.fields);
    expect(fields).toEqual(["_key", "name", "place", "age", "later"]);
  });
});

describe("arangodump's files", () => {
  const [a, b] = [
    { _key: "a", _rev: "_a", n: 1 },
    { _key: "b", _rev: "_b", n: 2 },
  ];
  const described = { [`${stem("t")}.structure.json`]: structure("t") };
  const plain = { ...described, [`${stem("t")}.data.json`]: lines(a, b) };
  const wrapped = lines(
    { type: 2300, data: { ...a, n: 0 } },
    { type: 2300, key: "b", rev: "1", data: { _rev: "_b", n: 2 } },
    { type: 2300, data: { _key: "c" } },
    { type: 2302, key: "c" },
    { type: 2300, data: a },
  );
  const zipOf = (folder: string, level: 0 | 6): Uint8Array =>
    zipSync(
      Object.fromEntries(
        Object.entries(plain).flatMap(([name, text]) => [
          [folder + name, strToU8(text)],
          [`__MACOSX/${folder}._${name}`, strToU8("")],
        ]),
      ),
      { level },
    );

  test.each<[string, Record<string, Content>]>([
    ["new", { ...plain, ENCRYPTION: "none", "dump.json": "{}" }],
    ["old, with markers", { "t.structure.json": structure("t"), "t.data.json": wrapped }],
    ["gzipped", { "t.structure.json": structure("t"), [`${stem("t")}.data.json.gz`]: gzipSync(wrapped) }],
    [
      "split",
      {
        ...described,
        [`${stem("t")}.0.data.json.gz`]: gzipSync(lines(a)),
        [`${stem("t")}.1.data.json`]: lines(b),
      },
    ],
    ["zipped in a folder", { "backup.zip": zipOf("dump/", 6) }],
    ["zipped without compression", { "backup.zip": zipOf("", 0) }],
  ])("%s", async (_name, contents) => {
    const db = await openEmpty();
    expect((await db.restore(filesOf(contents))).notes).toEqual([]);
    expect(await rowsOf(db, 'FOR d IN t RETURN UNSET(d, "_id")')).toEqual([a, b]);
  });

  test("what only a server has is left out with a note", async () => {
    const indexes = [
      { type: "primary", fields: ["_key"] },
      { type: "inverted", fields: ["a"] },
      { type: "geo2", fields: ["x", "y"] },
    ];
    const { collections, notes } = await (
      await openEmpty()
    ).restore(
      filesOf({
        ...plain,
        [`${stem("t")}.structure.json`]: structure(
          "t",
          { numberOfShards: 3, computedValues: [{ name: "c" }] },
          indexes,
        ),
        "_users.structure.json": structure("_users"),
        "search.view.json": "{}",
      }),
    );
    expect(collections).toEqual([{ name: "t", documents: 2, indexes: 1 }]);
    expect(notes.join("\n")).toMatch(/view "search".*\n.*"_users".*\n.*computedValues.*\n.*inverted/);
  });

  const flipped = Buffer.from(zipOf("", 0)).toString("latin1").replace('"n":1', '"n":7');
  const bomb = (): Buffer => gzipSync(`${" ".repeat(2 ** 16)}\n`.repeat(520));

  test.each<[string, () => Record<string, Content>, RegExp]>([
    ["encrypted", () => ({ ...plain, ENCRYPTION: "aes-256-ctr" }), /encrypted/],
    ["VelocyPack", () => ({ ...described, "t.data.vpack.gz": "" }), /without --dump-vpack/],
    ["no structure", () => ({ ...plain, "u.data.json": "" }), /u.data.json has no .structure.json/],
    [
      "a broken line",
      () => ({ ...plain, "u.structure.json": structure("u"), "u.data.json": `${lines(a)}{"_k` }),
      /^u.data.json: line 2/,
    ],
    [
      "a broken edge",
      () => ({ ...plain, "u.structure.json": structure("u", { type: 3 }), "u.data.json": lines(a) }),
      /"u": .*_from/,
    ],
    ["several databases", () => ({ "a/dump.json": "{}", "b/dump.json": "{}" }), /several databases/],
    ["no zip", () => ({ "a.csv": "a,b\n" }), /no zip file/],
    ["another zip", () => ({ "a.zip": zipSync({ "a.txt": strToU8("a") }) }), /not a dump/],
    ["a changed byte", () => ({ "a.zip": Buffer.from(flipped, "latin1") }), /damaged/],
    [
      "a zip bomb",
      () => ({ "a.zip": zipSync({ "t.structure.json": strToU8(structure("t")), "t.data.json.gz": bomb() }) }),
      /expand to more than/,
    ],
  ])("%s: refused, and nothing is restored", async (_name, contents, message) => {
    const db = await openEmpty();
    await expect(db.restore(filesOf(contents()))).rejects.toThrow(message);
    expect(await db.listCollections(false)).toEqual([]);
  });
});
