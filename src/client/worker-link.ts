import { wrap } from "comlink";
import { ArangoError, badParameter, ErrorNum, messageOf } from "../values/errors.ts";
import type { Endpoint } from "../worker/protocol.ts";
import type { Link } from "./link.ts";

const CHECK_INTERVAL_MS = 1000;
/** Without Web Locks only silence shows that a worker is dead, and a long query is silent too. */
const MAX_SILENT_CHECKS = 120;

const NO_WORKERS = 'there are no workers here, so in a test pass { storage: "memory" }';
const NOT_SERVED =
  "check that its file is served and that the CSP's worker-src allows it. If your bundler leaves the file " +
  "behind, as esbuild does, build ES modules and copy the folder node_modules/zutano/dist/zutano beside " +
  "your bundle (see docs/bundlers.md)";

const usedWorkers = new WeakSet<Worker>();

/**
 * Keeps Comlink's proxies behind plain functions. An app's compiler may turn a call into `.call` or `.apply`,
 * which a proxy takes for the name of a remote method. Hence no spread arguments here either.
 */
function endpointOf(worker: Worker): Endpoint {
  const { open, exchange, upload, rest, close, ping } = wrap<Endpoint>(worker);
  return {
    open: (name, options) => open(name, options),
    exchange: (requests) => exchange(requests),
    upload: (callId, place, items) => upload(callId, place, items),
    rest: () => rest(),
    close: () => close(),
    ping: () => ping(),
  };
}

/** Starts a worker and watches over it, since Comlink would wait for a dead one forever. */
export async function linkToWorker(start: () => Worker): Promise<Link> {
  let die: (problem: string) => void;
  const died = new Promise<ArangoError>((resolve) => {
    die = (problem): void =>
      resolve(new ArangoError(ErrorNum.serviceUnavailable, `Zutano's worker ${problem}`));
  });
  const failToLoad = (cause: string | undefined): void =>
    die(
      `failed to load${cause ? ` (${cause})` : ""}; ${typeof Worker === "undefined" ? NO_WORKERS : NOT_SERVED}`,
    );

  let worker: Worker;
  try {
    worker = start();
  } catch (error) {
    failToLoad(messageOf(error));
    throw await died;
  }
  if (usedWorkers.has(worker))
    throw badParameter("a worker serves one open(); pass a function that starts one");
  usedWorkers.add(worker);
  const endpoint = endpointOf(worker);
  let isReady = false;
  let lock: string | undefined;
  let silentChecks = 0;
  const ready = new Promise<undefined>((resolve) => {
    // A worker that is still loading may miss the ping, and one started earlier has greeted already.
    worker.addEventListener("message", ({ data }) => data === "zutano is listening" && resolve(undefined));
    void endpoint.ping().then(() => resolve(undefined));
  });
  // Once it runs, an uncaught error in an app's own code does not end the worker.
  worker.addEventListener("error", (event) => isReady || failToLoad(event.message));

  const ping = async (): Promise<void> => {
    const name = await endpoint.ping();
    if ((navigator as Partial<Navigator>).locks) lock = name;
    silentChecks = 0;
  };
  const check = (): void => {
    if (lock) return;
    if (silentChecks++ < MAX_SILENT_CHECKS) void ping();
    else
      die(
        isReady ? "has stopped answering; open the database again" : "never answered; does it call serve()?",
      );
  };
  const timer = setInterval(check, CHECK_INTERVAL_MS);
  const terminate = (): void => {
    clearInterval(timer);
    worker.terminate();
  };
  void died.then(terminate);

  const failure = await Promise.race([ready, died]);
  if (failure) throw failure;
  isReady = true;
  // The worker holds this lock for life, so getting it means that the worker is gone.
  void ping().then(() =>
    lock ? navigator.locks.request(lock, () => die("has died; open the database again")) : undefined,
  );
  return { endpoint, died, terminate };
}
