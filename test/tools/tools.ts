import { runPath } from "../browser/support/build-package.ts";

/** A path among the packages of this folder's lock file. They are installed above the apps, which so find them. */
export const tool = (path: string): string => runPath("apps/node_modules", path);
