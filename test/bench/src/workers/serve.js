// The worker's end of connect.js.
import { expose } from "comlink";

export function serve(open) {
  const received = [];
  const api = {
    receive: (chunk) => void received.push(chunk),
    async open() {
      const db = await open();
      const bulk = (name) => () => db[name](received.splice(0).flat());
      Object.assign(api, db, { load: bulk("load"), loadEdges: bulk("loadEdges") });
      return Object.keys(db);
    },
  };
  expose(api);
}
