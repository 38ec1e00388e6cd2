// An object that grows one attribute at a time keeps most of them in a second allocation, and becomes a
// hash table when it has many. A copy of a template has them all inline, as from `JSON.parse`.
import { setAttribute, type MutableObject, type Value, type ValueObject } from "../values/value.ts";

/** Objects that serve as maps bring ever new names, so all shapes are forgotten at this number. */
const MAX_SHAPES = 20_000;
/** From here on, V8 makes a hash table anyway. */
const MAX_TEMPLATE_SIZE = 127;

/** A sequence of attribute names: a node in the tree of all sequences that were read lately. */
export class Shape {
  static #root = new Shape("");
  static #total = 0;
  readonly #name: string;
  #lastChild: Shape | undefined;
  #children: Map<string, Shape> | undefined;
  #template: ValueObject | undefined;
  #wasUsed = false;

  private constructor(name: string) {
    this.#name = name;
  }

  static get empty(): Shape {
    if (Shape.#total > MAX_SHAPES) [Shape.#root, Shape.#total] = [new Shape(""), 0];
    return Shape.#root;
  }

  followedBy(name: string): Shape {
    const last = this.#lastChild;
    if (last !== undefined && last.#name === name) return last;
    let child = this.#children?.get(name);
    if (child === undefined) {
      child = new Shape(name);
      Shape.#total++;
      if (last !== undefined) (this.#children ??= new Map([[last.#name, last]])).set(name, child);
    }
    return (this.#lastChild = child);
  }

  /** Makes an object of this shape from a range of `names` and `values`. */
  create(names: readonly string[], values: readonly Value[], start: number, end: number): ValueObject {
    if (this.#template === undefined) {
      if (!this.#wasUsed || end - start > MAX_TEMPLATE_SIZE) {
        this.#wasUsed = true;
        const object: MutableObject = {};
        for (let i = start; i < end; i++) setAttribute(object, names[i] as string, values[i] as Value);
        return object;
      }
      const members = names.slice(start, end).map((name) => `${JSON.stringify(name)}:null`);
      this.#template = JSON.parse(`{${members.join()}}`) as ValueObject;
    }
    // Each name is an own attribute of the copy already, so assigning `__proto__` is safe too.
    const object: MutableObject = { ...this.#template };
    for (let i = start; i < end; i++) object[names[i] as string] = values[i] as Value;
    return object;
  }
}
