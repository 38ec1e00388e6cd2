import { expect, test } from "vitest";
import { scanOrder } from "../../src/indexes/scan-order.ts";
import { define, stored } from "./collection.ts";

test("a near scan orders by distance, and a region scan by nothing but slots", () => {
  const definition = define({ type: "geo", fields: ["at"] });
  const documents = [30, -5, 10].map((longitude) => stored({ at: [0, longitude] }));
  const sortedBy = (kind: "near" | "region"): unknown[] =>
    documents.toSorted(scanOrder(definition, { kind, latitude: 0, longitude: 0, radius: 1e7 }));
  expect(sortedBy("near")).toEqual([documents[1], documents[2], documents[0]]);
  expect(sortedBy("region")).toEqual(documents);
});
