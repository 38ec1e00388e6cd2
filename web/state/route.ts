import { signal } from "@preact/signals";

/** The console's own database, and the only one that it creates unasked. */
export const DEFAULT_DATABASE = "console";

export interface Route {
  readonly database: string;
  /** Without one, the query page is shown. */
  readonly collection?: string | undefined;
}

function readRoute(): Route {
  const parameters = new URLSearchParams(location.hash.slice(1));
  return {
    database: parameters.get("db") || DEFAULT_DATABASE,
    collection: parameters.get("collection") || undefined,
  };
}

/** Lives in the fragment, so that any static host can serve every address. */
export const route = signal(readRoute());
addEventListener("hashchange", () => (route.value = readRoute()));

export function linkTo({ database, collection }: Route): string {
  return `#${new URLSearchParams({ db: database, ...(collection && { collection }) })}`;
}

export function navigate(target: Route): void {
  location.hash = linkTo(target);
}
