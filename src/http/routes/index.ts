import type { Routes } from "../call.ts";
import { collectionRoutes } from "./collections.ts";
import { cursorRoutes } from "./cursors.ts";
import { databaseRoutes } from "./databases.ts";
import { documentRoutes } from "./documents.ts";
import { graphRoutes } from "./graphs.ts";
import { indexRoutes } from "./indexes.ts";
import { jobRoutes } from "./jobs.ts";
import { queryRoutes } from "./queries.ts";
import { serverRoutes } from "./server.ts";
import { simpleQueryRoutes } from "./simple-queries.ts";
import { transactionRoutes } from "./transactions.ts";
import { unsupportedRoutes } from "./unsupported.ts";

/** The first that fits a request answers it. */
export const routes: Routes = {
  ...documentRoutes,
  ...cursorRoutes,
  ...collectionRoutes,
  ...indexRoutes,
  ...transactionRoutes,
  ...graphRoutes,
  ...queryRoutes,
  ...simpleQueryRoutes,
  ...databaseRoutes,
  ...jobRoutes,
  ...serverRoutes,
  ...unsupportedRoutes,
};
