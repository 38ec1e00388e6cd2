import { launch } from "puppeteer-core";
import { findFirefox } from "../../scripts/browsers.js";
import { SPLIT_TEXTS } from "../analysis/split-texts.ts";
import { expect, test } from "./support/fixtures.ts";

/** The words under which a fulltext index does not find their text, and how many tokens each text has. */
async function split(texts: typeof SPLIT_TEXTS) {
  const db = await window.zutano.open("app", {
    storage: "memory",
    collections: { notes: { indexes: [{ type: "fulltext", fields: ["text"], minLength: 1 }] } },
  });
  await db.collection("notes").saveAll(texts.map(([text, words]) => ({ text, words })));
  const cursor = await db.query(`
    FOR n IN notes
      LET missed = (
        FOR word IN n.words
          FILTER !CONTAINS(word, ",") AND n NOT IN FULLTEXT(notes, "text", word)
          RETURN word
      )
      RETURN [missed, LENGTH(TOKENS(n.text, "text_zh"))]`);
  return cursor.all();
}

const EXPECTED = SPLIT_TEXTS.map(([, words]) => [[], words.length]);

test("Chromium splits words as Node does", async ({ tab }) => {
  expect(await tab.evaluate(split, SPLIT_TEXTS)).toEqual(EXPECTED);
});

test("Firefox splits words as Node does", async ({ site }) => {
  const browser = await launch({ browser: "firefox", executablePath: findFirefox(), timeout: 0 });
  try {
    const tab = await browser.newPage();
    await tab.goto(site.url, { timeout: 0 });
    expect(await tab.evaluate(split, SPLIT_TEXTS)).toEqual(EXPECTED);
  } finally {
    await browser.close();
  }
});
