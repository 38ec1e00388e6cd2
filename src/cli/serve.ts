import { listen } from "./serve/listen.ts";
import { parseServeOptions, SERVE_HELP } from "./serve/options.ts";

/** `zutano serve`. Resolves once the server listens, which then keeps the process alive. */
export async function runServe(args: string[]): Promise<void> {
  const options = parseServeOptions(args, process.env);
  if (!options) return console.log(SERVE_HELP);
  const { url } = await listen(options);
  console.log(`Zutano is listening on ${url}\nThe data is in memory, and is gone when this process ends.`);
}
