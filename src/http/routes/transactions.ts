import { badParameter } from "../../values/errors.ts";
import { describeValue, isObject } from "../../values/value.ts";
import type { Route, Routes } from "../call.ts";
import { success } from "../reply.ts";

function onTransaction(action: "status" | "commit" | "abort"): Route {
  return async (call, id) => {
    if (!/^\d+$/.test(id)) throw badParameter(`${describeValue(id)} is no transaction id`);
    return success({ result: await (await call.session()).transactions[action](id) });
  };
}

export const transactionRoutes: Routes = {
  "GET /_api/transaction": async (call) => ({
    status: 200,
    body: { transactions: await (await call.session()).transactions.list() },
  }),
  "POST /_api/transaction/begin": async (call) => {
    const { collections, allowImplicit, waitForSync } = call.body.object();
    if (!isObject(collections)) {
      throw badParameter('a transaction needs "collections", an object with read, write or exclusive');
    }
    const options = { allowImplicit: allowImplicit !== false, waitForSync: waitForSync === true };
    return success({ result: await (await call.session()).transactions.begin(collections, options) }, 201);
  },
  "GET /_api/transaction/:id": onTransaction("status"),
  "PUT /_api/transaction/:id": onTransaction("commit"),
  "DELETE /_api/transaction/:id": onTransaction("abort"),
};
