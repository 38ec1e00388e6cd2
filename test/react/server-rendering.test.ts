import { createElement } from "react";
import { renderToString } from "react-dom/server";
import { expect, it, vi } from "vitest";
import { aql, open } from "../../src/node.ts";
import { useLiveQuery } from "../../src/react/index.ts";

it("renders as loading on a server, without touching the database", async () => {
  const db = await open("server", { storage: "memory" });
  const live = vi.spyOn(db, "live");
  const opening = Promise.resolve(db);
  const then = vi.spyOn(opening, "then");
  for (const source of [db, opening, undefined]) {
    const View = (): string => JSON.stringify(Object.values(useLiveQuery(source, aql`RETURN ${1}`)));
    expect(renderToString(createElement(View))).toBe("[null,null,true]");
  }
  await db.listCollections();
  expect([live.mock.calls, then.mock.calls]).toEqual([[], []]);
  await db.close();
});
