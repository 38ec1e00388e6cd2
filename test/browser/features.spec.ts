import type { Page } from "@playwright/test";
import { bundleAsApp, workerSource } from "../../scripts/size.js";
import type { ArangoError } from "../../src/index.ts";
import { runPath } from "./support/build-package.ts";
import { expect, test } from "./support/fixtures.ts";

/** Bundles an app's worker, and gives each query's rows or error from it. */
async function answersOf(tab: Page, source: string, queries: string[]) {
  const body = await bundleAsApp(runPath("dist"), source);
  await tab
    .context()
    .route("**/app-worker.js", (route) => route.fulfill({ contentType: "text/javascript", body }));
  const answers = await tab.evaluate(async (texts) => {
    const describe = ({ errorNum, message }: ArangoError) => `${errorNum} ${message}`;
    const worker = () => new Worker("/app-worker.js", { type: "module" });
    const collections = { notes: { indexes: [{ type: "persistent" as const, fields: ["n"] }] } };
    const db = await window.zutano.open("app", { worker, collections }).catch(describe);
    if (typeof db === "string") return db;
    const results = await Promise.all(
      texts.map((text) => db.query(text).then((cursor) => cursor.all(), describe)),
    );
    await db.close();
    return results;
  }, queries);
  return { body, answers };
}

const QUERIES = [
  "INSERT { n: LENGTH(notes) } INTO notes RETURN NEW.n",
  "RETURN GEO_DISTANCE([0, 0], [0, 0], 'wgs84')",
  "RETURN DATE_YEAR(0)",
];
const needs = (feature: string) => expect.stringMatching(`^9 .*needs the feature "${feature}"`);

/** Text that only one feature's code holds. */
const MARKS = {
  analyzers: "text_sv",
  dates: "DATE_ISOWEEK",
  explain: "What it does",
  files: "structure.json",
  fulltext: "prefix|complete",
  geo: "MultiPolygon",
  graphs: "addEdgeDefinition(",
  hashes: "`SHA512`",
  schemas: "patternProperties",
  simpleQueries: "removeByExample(",
  sync: "isBehind",
};
const featuresIn = (code: string) =>
  Object.entries(MARKS).flatMap(([name, mark]) => (code.includes(mark) ? name : []));

test("a core worker holds and serves only the features that it names, over the same data", async ({
  tab,
}) => {
  const none = await answersOf(tab, workerSource([]), QUERIES);
  expect(none.answers).toEqual([[0], needs("geo"), needs("dates")]);
  expect(featuresIn(none.body)).toEqual([]);

  const some = await answersOf(tab, workerSource(["geo"]), QUERIES);
  expect(some.answers).toEqual([[1], [0], needs("dates")]);
  expect(featuresIn(some.body)).toEqual(["geo"]);
});

test("zutano/worker serves everything, unless it is given features", async ({ tab }) => {
  const all = await answersOf(tab, 'import { serve } from "zutano/worker"; serve();', QUERIES);
  expect(all.answers).toEqual([[0], [0], [1970]]);
  expect(featuresIn(all.body)).toEqual(Object.keys(MARKS));

  const source = 'import { serve, dates } from "zutano/worker"; serve({ features: [dates] });';
  expect((await answersOf(tab, source, QUERIES)).answers).toEqual([[1], needs("geo"), [1970]]);
});

test("open says so if features are given by name", async ({ tab }) => {
  const source = 'import { serve } from "zutano/worker/core"; serve({ features: ["geo"] });';
  expect((await answersOf(tab, source, [])).answers).toMatch(/^503 .*features must be an array of values/);
});
