import type { HttpCall, Route, Routes } from "../call.ts";
import { httpError, type HttpReply } from "../reply.ts";

const DONE: HttpReply = { status: 200, body: { result: true } };

function numberIn(call: HttpCall, name: string, fallback?: number): number {
  const number = Number(call.parameter(name) || fallback);
  if (number >= 0) return number;
  throw httpError(400, `the query parameter ${name} must be a number of 0 or more`);
}

function listing(areDone: boolean): Route {
  return (call) => ({
    status: 200,
    body: call.server.jobs.list(areDone).slice(0, numberIn(call, "count", 100)),
  });
}

const routes: Routes = {
  "GET /_api/job/done": listing(true),
  "GET /_api/job/pending": listing(false),
  "GET /_api/job/:id": ({ server }, id) => ({ status: server.jobs.require(id).reply ? 200 : 204 }),
  "PUT /_api/job/:id": ({ server }, id) => {
    const { reply } = server.jobs.require(id);
    if (!reply) return { status: 204 };
    server.jobs.remove(id);
    return { ...reply, headers: { ...reply.headers, "x-arango-async-id": id } };
  },
  "PUT /_api/job/:id/cancel": ({ server }, id) => {
    server.jobs.cancel(id);
    return DONE;
  },
  "DELETE /_api/job/:id": (call, id) => {
    const { jobs } = call.server;
    if (id === "all") jobs.removeOlderThan(Infinity);
    else if (id === "expired") jobs.removeOlderThan(numberIn(call, "stamp") * 1000);
    else jobs.remove(id);
    return DONE;
  },
};

export const jobRoutes: Routes = {
  ...routes,
  ...Object.fromEntries(
    Object.entries(routes).map(([path, route]) => [path.replace("_api", "_admin"), route]),
  ),
};
