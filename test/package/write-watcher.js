// A dedicated, shared or service worker that stores a large document, and tells what IndexedDB was asked to do.
import { createHandler } from "zutano/http";

const seen = { isAnnounced: false, isCommittedEarly: false };
const { put } = IDBObjectStore.prototype;
const { commit } = IDBTransaction.prototype;

IDBObjectStore.prototype.put = function (value, key) {
  seen.isAnnounced ||= key === "unfinished";
  return put.call(this, value, key);
};
IDBTransaction.prototype.commit = function () {
  seen.isCommittedEarly = true;
  commit.call(this);
};

async function store({ data: name, ports: [port] }) {
  const handle = createHandler({ storage: "indexeddb" });
  const post = (path, body) =>
    handle(new Request(location.origin + path, { method: "POST", body: JSON.stringify(body) }));
  await post("/_api/collection", { name });
  seen.isAnnounced = false;
  const { status } = await post(`/_api/document/${name}`, { text: "x".repeat(100_000) });
  port.postMessage({ status, ...seen });
}

self.onmessage = store;
self.onconnect = ({ ports: [port] }) => (port.onmessage = store);
