/**
 * A list in the form in which it crosses between page and worker. Structured clone spells out every attribute
 * name of every object, so here objects that are shaped like the one before them leave only their values:
 *
 *     [item, how many alike follow, their values..., item, how many alike follow, ...]
 *
 * Where the first item has an array, the others leave its length and its elements, or `WHOLE` and any value.
 */
export type PackedList = readonly unknown[];

type Plain = Record<string, unknown>;

interface Shape {
  readonly model: Plain;
  readonly names: readonly string[];
  /** For each name, the shape of the object that it holds, or null for an array. */
  readonly members: readonly (Shape | null | undefined)[];
}

const WHOLE = -1;
/** Taking a longer array apart gains nothing. */
const MAX_INLINE_LENGTH = 64;

function isPlain(value: unknown): value is Plain {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

function shapeOf(model: unknown): Shape | undefined {
  if (!isPlain(model)) return undefined;
  const members = Object.values(model).map((member) => (Array.isArray(member) ? null : shapeOf(member)));
  return { model, names: Object.keys(model), members };
}

type Copy = (value: unknown) => unknown;

function appendArray(packed: unknown[], value: unknown, copy: Copy): void {
  if (!Array.isArray(value) || value.length > MAX_INLINE_LENGTH) return void packed.push(WHOLE, copy(value));
  packed.push(value.length);
  for (let i = 0; i < value.length; i++) {
    const element: unknown = value[i];
    packed.push(typeof element === "object" ? copy(element) : element);
  }
}

/** Returns false, perhaps halfway, if `item` has another shape. */
function appendValues(packed: unknown[], item: unknown, { names, members }: Shape, copy: Copy): boolean {
  if (!isPlain(item)) return false;
  let i = 0;
  for (const name in item) {
    if (name !== names[i]) return false;
    const shape = members[i++];
    const value = item[name];
    if (shape === undefined) packed.push(typeof value === "object" ? copy(value) : value);
    else if (shape === null) appendArray(packed, value, copy);
    else if (!appendValues(packed, value, shape, copy)) return false;
  }
  return i === names.length;
}

/** `copy` is applied to whatever is not taken apart. */
export function pack(items: readonly unknown[], copy: Copy = (value) => value): PackedList {
  const packed: unknown[] = [];
  for (let next = 0; next < items.length;) {
    const model = items[next++];
    const first = next;
    const countAt = packed.push(copy(model), 0) - 1;
    const shape = next < items.length ? shapeOf(model) : undefined;
    if (!shape) continue;
    let end = packed.length;
    for (; appendValues(packed, items[next], shape, copy); next++) end = packed.length;
    packed.length = end;
    packed[countAt] = next - first;
  }
  return packed;
}

/** Appends the items to `items`, and returns that. */
export function unpack<Item>(packed: PackedList, items: Item[] = []): Item[] {
  let at = 0;
  const takeArray = (): unknown => {
    const length = packed[at++] as number;
    return length === WHOLE ? packed[at++] : packed.slice(at, (at += length));
  };
  const build = ({ model, names, members }: Shape): Plain => {
    // The copy has each attribute as its own, so that even `__proto__` can be assigned.
    const item = { ...model };
    for (let i = 0; i < names.length; i++) {
      const shape = members[i];
      item[names[i] as string] = shape === undefined ? packed[at++] : shape ? build(shape) : takeArray();
    }
    return item;
  };
  while (at < packed.length) {
    const model = packed[at++];
    let count = packed[at++] as number;
    items.push(model as Item);
    for (const shape = count > 0 && shapeOf(model); shape && count > 0; count--)
      items.push(build(shape) as Item);
  }
  return items;
}
