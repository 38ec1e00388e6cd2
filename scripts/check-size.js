// Fails if the build in dist/ is over its gzip budgets.
import { join } from "node:path";
import { root } from "./project.js";
import { measureSizes, SIZE_BUDGETS } from "./size.js";

const sizes = await measureSizes(join(root, "dist"));
for (const part of /** @type {const} */ (["page", "worker", "coreWorker"])) {
  const isOver = sizes[part] > SIZE_BUDGETS[part];
  console.log(
    `${part}: ${sizes[part]} of ${SIZE_BUDGETS[part]} bytes gzipped${isOver ? ", OVER BUDGET" : ""}`,
  );
  if (isOver) process.exitCode = 1;
}
