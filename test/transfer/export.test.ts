import { expect, test } from "vitest";
import { aql } from "../../src/node.ts";
import { openEmpty, rowsOf } from "./support.ts";

async function csvOf(rows: unknown[]): Promise<string> {
  return (
    await (await openEmpty()).exportQuery(aql`FOR row IN ${rows} RETURN row`, { format: "csv" })
  ).text();
}

test("a query is passed in either way", async () => {
  const db = await openEmpty();
  const blobs = await Promise.all([
    db.exportQuery(aql`FOR n IN 1..${2} RETURN n`, { format: "jsonl" }),
    db.exportQuery("FOR n IN 1..@to RETURN n", { to: 2 }, { format: "jsonl" }),
    db.exportQuery("FOR n IN 1..2 RETURN n", { format: "jsonl" }),
  ]);
  expect(await Promise.all(blobs.map((blob) => blob.text()))).toEqual(["1\n2\n", "1\n2\n", "1\n2\n"]);
  expect(JSON.parse(await (await db.exportQuery("RETURN @format", { format: "csv" })).text())).toEqual([
    "csv",
  ]);
  expect(JSON.parse(await (await db.exportQuery("FOR n IN [] RETURN n")).text())).toEqual([]);
});

test("a query that writes, and an unknown format, are refused", async () => {
  const db = await openEmpty();
  await db.createCollection("t");
  await expect(db.exportQuery("INSERT {} INTO t")).rejects.toMatchObject({ errorNum: 11 });
  await expect(db.exportCollection("t", { format: "xml" as "csv" })).rejects.toThrow(/unknown format "xml"/);
  await expect(db.exportCollection("missing")).rejects.toMatchObject({ errorNum: 1203 });
});

test("CSV has a column for each attribute of any row", async () => {
  expect(await csvOf([{ a: 'x,"y"\n', b: null }, { c: [1, 2], a: true }, 5])).toBe(
    'a,b,c,value\r\n"x,""y""\n",,,\r\ntrue,,"[1,2]",\r\n,,,5\r\n',
  );
  expect(await csvOf([null, 1])).toBe('value\r\n""\r\n1\r\n');
});

test("a cell that starts like a formula stays text", async () => {
  const cells = ["=1+1", "+1", "-1", "@A1", " =1", "\tx", "a;=1", -1, "a-b"];
  expect((await csvOf(cells.map((cell) => ({ "=h": cell })))).split("\r\n")).toEqual([
    "'=h",
    "'=1+1",
    "'+1",
    "'-1",
    "'@A1",
    "' =1",
    `"'\tx"`,
    `"a;'=1"`,
    "-1",
    "a-b",
    "",
  ]);
});

test.each(["json", "jsonl", "csv"] as const)("a collection comes back from %s", async (format) => {
  const db = await openEmpty();
  const edges = await db.createEdgeCollection("edges");
  await edges.saveAll([
    { _key: "1", _from: "v/a", _to: "v/b", text: ' Zoë;\n"x" ', zip: "00501", n: -1.5e-7 },
    { _key: "2", _from: "v/b", _to: "v/a", n: 1e21, flag: false },
  ]);
  const { notes } = await db.importFile(await db.exportCollection("edges", { format }), {
    collection: "copy",
  });
  const contentOf = (name: string): Promise<unknown> =>
    rowsOf(db, `FOR d IN ${name} RETURN UNSET(d, "_id", "_rev")`);
  expect(await contentOf("copy")).toEqual(await contentOf("edges"));
  expect(notes.filter((note) => !note.includes("00501"))).toEqual([]);
});
