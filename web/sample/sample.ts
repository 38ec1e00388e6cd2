import type { Database } from "zutano";
import { DEFAULT_DATABASE } from "../state/route.ts";
import type { Workspace } from "../state/workspace.ts";

const COLLECTIONS = ["airports", "routes"];

export function hasSample(workspace: Workspace): boolean {
  return (
    COLLECTIONS.every((name) => workspace.collection(name)?.count) &&
    workspace.collection("routes")?.isEdge === true
  );
}

/** The sample is never offered to a database that an app may be using. */
export function canTakeSample(workspace: Workspace): boolean {
  if (COLLECTIONS.some((name) => workspace.collection(name))) return false;
  return workspace.name === DEFAULT_DATABASE || workspace.collections.value?.length === 0;
}

async function fetchFile(name: string): Promise<Blob> {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`${name} could not be fetched (HTTP ${response.status})`);
  return response.blob();
}

export async function loadSample(db: Database): Promise<void> {
  const [airportsFile, routesFile] = await Promise.all([
    fetchFile("airports.csv"),
    fetchFile("flights-airport.csv"),
  ]);
  const airports = await db.createCollection("airports");
  try {
    await airports.ensureIndex({ type: "persistent", fields: ["state"] });
    await airports.ensureIndex({ type: "geo", fields: ["latitude", "longitude"] });
    await airports.ensureIndex({ type: "fulltext", fields: ["name"] });
    await db.importFile(airportsFile, { collection: "airports", key: "iata" });
    const ends = { from: "origin", fromPrefix: "airports", to: "destination", toPrefix: "airports" };
    await db.importFile(routesFile, { collection: "routes", ...ends });
  } catch (error) {
    // Half a sample would stand in the way of a second try.
    await airports.drop();
    throw error;
  }
}
