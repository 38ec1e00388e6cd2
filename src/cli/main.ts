#!/usr/bin/env node
import { run } from "./run.ts";

// A reader such as `head` may stop listening before the output ends.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") console.error(`error: the output cannot be written: ${error.message}`);
  process.exit(error.code === "EPIPE" ? 0 : 1);
});

process.exitCode = await run(process.argv.slice(2));
