// Stores as many orders as `?store=` says, then shows a report on what the database holds.
import { aql, open } from "zutano";
import { makeOrders, makeShops } from "./data.js";

async function report() {
  const db = await open("orders", {
    collections: { shops: {}, orders: { indexes: [{ type: "persistent", fields: ["shop"] }] } },
  });
  const toStore = Number(new URLSearchParams(location.search).get("store"));
  if (toStore > 0) {
    await db.collection("shops").saveAll(makeShops());
    await db.collection("orders").import(makeOrders(toStore));
  }
  const { count } = await db.collection("orders").count();
  const byRegion = await db.query(aql`
    FOR shop IN shops
      FOR order IN orders FILTER order.shop == shop._key AND order.paid
        COLLECT region = shop.region AGGREGATE total = LENGTH(1), cents = SUM(order.cents)
        RETURN { region, orders: total, cents }`);
  const { _id, _rev, ...last } = await db.collection("orders").document(`order${count - 1}`);
  return { count, byRegion: await byRegion.all(), last };
}

const output = document.createElement("output");
output.textContent = JSON.stringify(await report().catch(String));
document.body.append(output);
