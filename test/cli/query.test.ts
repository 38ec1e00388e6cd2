import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { run } from "../../src/cli/run.ts";
import { fileOf, openEmpty } from "../transfer/support.ts";

const folder = mkdtempSync(join(tmpdir(), "zutano-cli-"));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name: string, content: string | Uint8Array): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

async function zutano(...args: string[]): Promise<{ code: number; out: string; errors: string }> {
  let [out, errors] = ["", ""];
  vi.spyOn(process.stdout, "write").mockImplementation((chunk) =>
    Boolean((out += Buffer.from(chunk).toString())),
  );
  vi.spyOn(console, "log").mockImplementation((text) => (out += `${text}\n`));
  vi.spyOn(console, "error").mockImplementation((text) => (errors += `${text}\n`));
  const code = await run(args).finally(() => vi.restoreAllMocks());
  return { code, out, errors };
}

async function rows(...args: string[]): Promise<unknown> {
  const { code, out, errors } = await zutano("query", "--quiet", ...args);
  expect([code, errors]).toEqual([0, ""]);
  return JSON.parse(out);
}

const airports = file("airports.csv", "Airports\niata,height\nSFO,4\n0E8,2041\n");
const routes = file("routes.tsv", "a\tb\nSFO\t0E8\n");

test("prints the rows as one JSON array, and notes and warnings apart", async () => {
  const { code, out, errors } = await zutano(
    "query",
    "--load",
    `a=${airports}`,
    "FOR x IN a RETURN [x.iata, 1 / 0]",
  );
  expect([code, JSON.parse(out)]).toEqual([
    0,
    [
      ["SFO", null],
      ["0E8", null],
    ],
  ]);
  expect(errors).toMatch(
    /^note: .*airports.csv: line 1: skipped "Airports" above the header\nwarning 1562: /,
  );
});

test("a flag applies to the file before it, or from the front to all", async () => {
  const edges = ["--from", "a", "--to", "b", "--from-prefix", "a", "--to-prefix=a", "--delimiter", "tab"];
  const vertices = ["--load", `a=${airports}`, "--key", "iata", "--types", "height=string"];
  const query = 'FOR v IN OUTBOUND "a/SFO" r RETURN v.height';
  expect(await rows(...vertices, "--load", `r=${routes}`, ...edges, query)).toEqual(["2041"]);
  const twice = ["--load", `a=${airports}`, "--load", `a=${airports}`];
  expect(await rows("--key", "iata", "--on-duplicate", "ignore", ...twice, "RETURN LENGTH(a)")).toEqual([2]);
});

test("bind values are JSON or text", async () => {
  const bind = ["n=5", "zip=00501", "id=12345678901234567890", "list=[1]", "text=a=b", "@c=a"].flatMap(
    (pair) => ["--bind", pair],
  );
  const query = file("query.aql", "\uFEFFRETURN [@n, @zip, @id, @list, @text, @more, LENGTH(@@c)]");
  expect(
    await rows("--load", `a=${airports}`, ...bind, "--bind-vars", '{"more":null}', "--file", query),
  ).toEqual([[5, "00501", "12345678901234567890", [1], "a=b", null, 2]]);
});

test("restores a dump's zip or folder", async () => {
  const db = await openEmpty();
  await db.importFile(fileOf("n\n7\n"), { collection: "t" });
  const zip = file("dump.zip", new Uint8Array(await (await db.dump()).arrayBuffer()));
  mkdirSync(join(folder, "dump"));
  file("dump/t.structure.json", '{"parameters":{"name":"t"}}');
  file("dump/t.data.json", '{"type":2300,"data":{"_key":"a","n":7}}\n');
  for (const path of [zip, join(folder, "dump")])
    expect(await rows("--restore", path, "FOR d IN t RETURN d.n")).toEqual([7]);
});

test("a message that asks for an option names its flag", async () => {
  const load = ["--load", `t=${file("prices.csv", "a;b\n1.234;x\n")}`];
  const { code, out, errors } = await zutano("query", ...load, "RETURN 1");
  expect([code, out]).toEqual([1, ""]);
  expect(errors).toMatch(/^error 13: .*prices.csv: line 2: .* set --decimal-separator to/);
  expect(await rows(...load, "--decimal-separator", ",", "FOR d IN t RETURN d.a")).toEqual([1234]);
});

test("prints other formats, help and its version", async () => {
  expect((await zutano("query", "--output", "jsonl", "FOR n IN 1..2 RETURN n")).out).toBe("1\n2\n");
  expect(await zutano("--help")).toMatchObject({ code: 0, out: expect.stringContaining("query") });
  expect(await zutano("query", "-h")).toMatchObject({
    code: 0,
    out: expect.stringContaining("--load NAME=FILE"),
  });
  expect((await zutano("--version")).out).toMatch(/^\d+\.\d+\.\d+/);
});

test.each<[string[], number, RegExp]>([
  [[], 2, /name a command/],
  [["quarry"], 2, /unknown command "quarry"/],
  [["query"], 2, /pass one query/],
  [["query", "--lode", "x", "RETURN 1"], 2, /--lode/],
  [["query", "--load", "a.csv", "RETURN 1"], 2, /--load NAME=FILE/],
  [["query", "--on-error", "maybe", "RETURN 1"], 2, /--on-error must be "abort" or "skip"/],
  [["query", "--load", "a=-", "--file", "-"], 2, /only once/],
  [["query", "--load", "a=missing.csv", "RETURN 1"], 1, /missing.csv: there is no such file/],
  [["query", "RETURN"], 1, /^error 1501: /],
  [["query", 'RETURN FAIL("\x1b[2J")'], 1, /\uFFFD\[2J/],
])("%j exits with %i", async (args, code, message) => {
  expect(await zutano(...args)).toEqual({ code, out: "", errors: expect.stringMatching(message) });
});
