import { fromInput, InputCopier } from "../values/from-input.ts";
import type { Value } from "../values/value.ts";
import type { ListPlace } from "../worker/protocol.ts";

/** A longer list is copied and sent in parts of this length, so that the page is never blocked for long. */
const PART_LENGTH = 1000;

export interface LongList {
  readonly place: ListPlace;
  readonly label: string;
  readonly items: readonly unknown[];
}

const LABEL = "input";

function isLong(value: unknown): value is readonly unknown[] {
  return Array.isArray(value) && value.length > PART_LENGTH;
}

/**
 * Copies a call's arguments as JSON, so that the caller may change them afterwards. A long list, as an
 * argument or as a bind value of a query, is left empty and added to `lists`.
 */
export function copyArguments(args: readonly unknown[], isQuery: boolean, lists: LongList[]): unknown[] {
  const setAside = (items: readonly unknown[], place: ListPlace): [] => {
    lists.push({
      place,
      label: place[1] === undefined ? LABEL : `${LABEL}.${place[1]}`,
      items: items.slice(),
    });
    return [];
  };
  return args.map((argument, position) => {
    // Null for options means none, as in arangojs.
    if (argument === undefined || argument === null) return undefined;
    if (isLong(argument)) return setAside(argument, [position]);
    if (!isQuery || position !== 1 || !Object.values(argument).some(isLong))
      return fromInput(argument, LABEL);
    const bindVars = Object.entries(argument as Record<string, unknown>);
    const shortened = bindVars.map(([name, value]) => [
      name,
      isLong(value) ? setAside(value, [1, name]) : value,
    ]);
    return fromInput(Object.fromEntries(shortened), LABEL);
  });
}

export function* partsOf({ label, items }: LongList): Generator<Value[]> {
  for (let start = 0; start < items.length; start += PART_LENGTH) {
    const copier = new InputCopier();
    yield Array.from(items.slice(start, start + PART_LENGTH), (item, i) =>
      copier.copy(item, `${label}[${start + i}]`),
    );
  }
}
