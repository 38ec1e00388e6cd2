import { expect, test } from "vitest";
import { tokenize } from "../../src/aql/syntax/lexer.ts";
import { open } from "../../src/node.ts";
import { KEYWORDS, quoteName, SOFT_KEYWORDS } from "../../web/editor/keywords.ts";
import { collectionsBehind, declaredVariables } from "../../web/editor/variables.ts";
import { bind, parameterNames } from "../../web/state/parameters.ts";
import { collectionNameFor } from "../../web/transfer/files.ts";

test("the editor's keywords are reserved, and its soft keywords are not", () => {
  expect(KEYWORDS.filter((word) => tokenize(word)[0]?.type !== "keyword")).toEqual([]);
  expect(SOFT_KEYWORDS.filter((word) => tokenize(word)[0]?.type !== "word")).toEqual([]);
});

test.each(["plain", "filter", "Null", "two words", "a-b", "1st", "tick`and\\slash"])(
  "%s is quoted so that it reads back",
  (name) => {
    const [token, end] = tokenize(quoteName(name));
    expect([token?.text, token?.type === "keyword", end?.type]).toEqual([name, false, "end"]);
  },
);

test("parameters are found outside strings and comments, also in an unfinished query", () => {
  expect(
    parameterNames(`FOR d IN @@c /* @a */ FILTER d.x == "@b\\"@b" && @y > @y // @z\nRETURN @w '@open`),
  ).toEqual(["@c", "y", "w"]);
});

test("a parameter is JSON if it can be, and is left out if blank or unused", () => {
  const typed = { a: "CO", b: "12", c: '"12"', d: "[1]", e: "", unused: "1" };
  expect(bind("RETURN [@a, @b, @c, @d, @e, @constructor]", typed).bindVars).toEqual({
    a: "CO",
    b: 12,
    c: "12",
    d: [1],
  });
});

test("variables are traced to their collections", () => {
  const text = "FOR u IN users LET n = 1 FOR v, e IN OUTBOUND u `knows` FILTER v.a == n";
  expect(declaredVariables(text)).toEqual(["u", "n", "v", "e"]);
  expect(collectionsBehind("u", text, ["knows", "other", "users"])).toEqual(["users"]);
  expect(collectionsBehind("e", text, ["knows", "other", "users"])).toEqual(["knows", "users"]);
});

test("any file's name gives a name that a collection may have", async () => {
  const names = ["Café list (2).csv.gz", "2024.json", "日本.csv", "_x.y.tsv"].map(collectionNameFor);
  expect(names).toEqual(["Cafe_list_2", "data_2024", "data", "x_y"]);
  const db = await open("names", { storage: "memory" });
  for (const name of names) await db.createCollection(name);
  await db.close();
});
