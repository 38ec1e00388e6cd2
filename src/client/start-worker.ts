// The package build turns this import into the path of the worker's file (see scripts/bundle.js).
import workerPath from "../worker/main.ts?worker&url";

let loaderUrl: string | undefined;

/** A worker's script must come from the page's origin, but may import from any other. */
function loaderFor(url: URL): string {
  const source = `import ${JSON.stringify(url.href)};`;
  return (loaderUrl ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
}

/** Starts the default worker. */
export function startWorker(): Worker {
  // Bundlers recognise this form, copy the file as an asset, and put in its final address.
  const url = new URL(workerPath, import.meta.url);
  return new Worker(url.origin === location.origin ? url : loaderFor(url), {
    type: "module",
    name: "zutano",
  });
}
