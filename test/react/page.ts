// The page of test/browser/react.spec.ts: one component under StrictMode, which logs each render.
import { createElement, StrictMode, useEffect } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { aql, open } from "zutano";
import type { Database } from "../../src/index.ts";
import { useLiveQuery } from "../../src/react/index.ts";

const root = createRoot(document.body.appendChild(document.createElement("main")));

export const log = { renders: [] as string[], effects: 0, subscribed: 0, active: 0 };
export const opening = open("react", { collections: { notes: {} } }).then(countSubscriptions);

function countSubscriptions(db: Database): Database {
  const live = db.live.bind(db);
  db.live = ((text: string, bindVars: Record<string, unknown>) => ({
    subscribe(next: () => void, error: () => void) {
      const subscription = live(text, bindVars).subscribe(next, error);
      log.subscribed++;
      log.active++;
      return {
        unsubscribe() {
          log.active--;
          subscription.unsubscribe();
        },
      };
    },
  })) as Database["live"];
  return db;
}

interface Props {
  db: Database | Promise<Database> | undefined;
  tag: unknown;
}

function Notes({ db, tag }: Props): string {
  const query = aql<string>`FOR n IN notes FILTER n.tag IN ${[tag]} || ${tag} == "fail" && FAIL() RETURN n._key`;
  const { rows, error, isLoading } = useLiveQuery(db, query);
  useEffect(() => {
    log.effects++;
  }, []);
  const text = `${String(tag)}: ${isLoading ? "loading" : error ? error.errorNum : rows.join()}`;
  if (log.renders.at(-1) !== text) log.renders.push(text);
  return text;
}

export function show(props: Props): void {
  flushSync(() => root.render(createElement(StrictMode, null, createElement(Notes, props))));
}

export function unmount(): void {
  root.unmount();
}
