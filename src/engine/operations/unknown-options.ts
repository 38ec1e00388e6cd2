import { isArray, isObject, type Value } from "../../values/value.ts";

/** Each list ends with what only tunes a server, or what reading a definition back adds to it. */
const COLLECTION_OPTIONS =
  "type indexes schema keyOptions waitForSync isVolatile isSystem cacheEnabled computedValues numberOfShards " +
  "shardKeys shardingStrategy replicationFactor writeConcern distributeShardsLike smartJoinAttribute " +
  "smartGraphAttribute waitForSyncReplication enforceReplicationFactor";
const KEY_OPTIONS = "type allowUserKeys increment offset lastValue";
const SCHEMA_OPTIONS = "rule level message type";
const INDEX_OPTIONS =
  "type fields name unique sparse deduplicate geoJson minLength expireAfter estimates cacheEnabled " +
  "inBackground legacyPolygons storedValues id selectivityEstimate isNewlyCreated";

function editDistance(first: string, second: string): number {
  let above = Array.from({ length: second.length + 1 }, (_, column) => column);
  for (let i = 0; i < first.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < second.length; j++) {
      const substitution = (above[j] as number) + (first[i] === second[j] ? 0 : 1);
      row.push(Math.min(substitution, (above[j + 1] as number) + 1, (row[j] as number) + 1));
    }
    above = row;
  }
  return above[second.length] as number;
}

function nearestName(name: string, known: readonly string[]): string {
  const distances = known.map((other) => editDistance(name.toLowerCase(), other.toLowerCase()));
  return known[distances.indexOf(Math.min(...distances))] as string;
}

function unknownAmong(names: readonly string[], known: readonly string[], path: string): string[] {
  return names
    .filter((name) => !known.includes(name))
    .map(
      (name) =>
        `open() ignores the unknown option "${path}${name}"; the nearest is "${nearestName(name, known)}"`,
    );
}

function unknownIn(options: Value | undefined, known: string, path: string): string[] {
  return isObject(options) ? unknownAmong(Object.keys(options), known.split(" "), path) : [];
}

/** A sentence for each option of `open` that has no effect. `given` and `known` name those of the top level. */
export function describeUnknownOptions(
  given: readonly string[],
  known: readonly string[],
  collections: Value = null,
): string[] {
  const declared = Object.entries(isObject(collections) ? collections : {}).flatMap(([name, options]) => {
    if (!isObject(options)) return [];
    const path = `collections.${name}.`;
    const indexes = isArray(options.indexes) ? options.indexes : [];
    return [
      ...unknownIn(options, COLLECTION_OPTIONS, path),
      ...unknownIn(options.keyOptions, KEY_OPTIONS, `${path}keyOptions.`),
      ...unknownIn(options.schema, SCHEMA_OPTIONS, `${path}schema.`),
      ...indexes.flatMap((index, i) => unknownIn(index, INDEX_OPTIONS, `${path}indexes[${i}].`)),
    ];
  });
  return [...unknownAmong(given, known, ""), ...declared];
}
