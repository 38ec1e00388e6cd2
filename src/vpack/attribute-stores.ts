// V8 speeds up `object[name] = value` only at a place in the code that always sees the same name. Without `eval`,
// the way to get such places is to have some ready, and to give each frequent name its own. Pages then decode in
// 0.87 of the time in Chromium, and no slower in Firefox.
import { setAttribute, type MutableObject, type Value } from "../values/value.ts";

const PLACES = 24;
const NO_PLACE = -1;
const places = new Map<string, number>();

/** The place for a name. They go to the first names that are `isFrequent`, for good. */
export function placeFor(name: string, isFrequent: boolean): number {
  if (isFrequent && places.size < PLACES && name !== "__proto__" && !places.has(name))
    places.set(name, places.size);
  return places.get(name) ?? NO_PLACE;
}

/** `setAttribute`, at the name's place. */
// prettier-ignore
export function storeAt(place: number, object: MutableObject, name: string, value: Value): void {
  switch (place) {
    case 0: object[name] = value; break;
    case 1: object[name] = value; break;
    case 2: object[name] = value; break;
    case 3: object[name] = value; break;
    case 4: object[name] = value; break;
    case 5: object[name] = value; break;
    case 6: object[name] = value; break;
    case 7: object[name] = value; break;
    case 8: object[name] = value; break;
    case 9: object[name] = value; break;
    case 10: object[name] = value; break;
    case 11: object[name] = value; break;
    case 12: object[name] = value; break;
    case 13: object[name] = value; break;
    case 14: object[name] = value; break;
    case 15: object[name] = value; break;
    case 16: object[name] = value; break;
    case 17: object[name] = value; break;
    case 18: object[name] = value; break;
    case 19: object[name] = value; break;
    case 20: object[name] = value; break;
    case 21: object[name] = value; break;
    case 22: object[name] = value; break;
    case 23: object[name] = value; break;
    default: setAttribute(object, name, value);
  }
}
