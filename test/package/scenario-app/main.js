// Runs the scenario that the address names, and reports to the server, so that no browser needs a driver.
import * as scenarios from "./scenarios.js";

const { scenario, argument } = Object.fromEntries(new URLSearchParams(location.search));
const report = (message) => fetch("/", { method: "POST", body: JSON.stringify(message) });

new Map(Object.entries(scenarios))
  .get(scenario)(Number(argument), (progress) => report({ progress }))
  .then(
    (result) => report({ result }),
    (error) => report({ error: `${error}\n${error.stack}` }),
  );
