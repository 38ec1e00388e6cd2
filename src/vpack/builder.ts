import { badParameter } from "../values/errors.ts";
import { Encoder, type EncodeOptions } from "./encode.ts";
import type { Compound } from "./full-output.ts";
import { Slice } from "./slice.ts";

interface Level {
  readonly compound: Compound;
  readonly takenNames: Set<string>;
}

/**
 * Writes one value piece by piece. A call that throws adds nothing, and the builder stays usable.
 *
 * @example
 * const builder = new Builder().openObject().add("name", "Ada").openArray("scores");
 * for (const score of [7, 9]) builder.add(score);
 * const bytes = builder.close().close().bytes();
 */
export class Builder {
  readonly #options: EncodeOptions;
  readonly #encoder: Encoder;
  readonly #levels: Level[] = [];

  constructor(options: EncodeOptions = {}) {
    this.#options = options;
    this.#encoder = new Encoder(options);
  }

  /** Adds anything that `encode` takes: with a name inside an object, and without one elsewhere. */
  add(...member: [value: unknown] | [name: string, value: unknown]): this {
    const [name, value] = member.length === 2 ? member : [undefined, member[0]];
    const isDropped = value === undefined && name !== undefined;
    this.#checkName(name);
    return isDropped ? this : this.#addMember(name, (depth) => this.#encoder.write(value, depth));
  }

  /** Starts an array, which takes what is added until `close`. Inside an object, it needs a name. */
  openArray(name?: string): this {
    return this.#open(name, false);
  }

  /** Starts an object, which takes what is added until `close`. Inside an object, it needs a name. */
  openObject(name?: string): this {
    return this.#open(name, true);
  }

  /** Ends the array or object that was opened last. */
  close(): this {
    const level = this.#levels.pop();
    if (!level) throw badParameter("there is no open array or object to close");
    this.#encoder.close(level.compound);
    return this;
  }

  /** Discards everything, to build another value. */
  clear(): this {
    this.#levels.length = this.#encoder.output.length = 0;
    return this;
  }

  /** A copy of the finished value. */
  bytes(): Uint8Array<ArrayBuffer> {
    if (this.#levels.length > 0) throw badParameter("an array or object is still open; call close() first");
    if (this.#encoder.output.length === 0) throw badParameter("the builder is empty; add a value first");
    return this.#encoder.copyBytes();
  }

  slice(): Slice {
    return new Slice(this.bytes(), this.#options);
  }

  #open(name: string | undefined, isObject: boolean): this {
    this.#checkName(name);
    return this.#addMember(name, (depth) => {
      this.#levels.push({ compound: this.#encoder.open(isObject, depth), takenNames: new Set() });
    });
  }

  #checkName(name: string | undefined): void {
    const level = this.#levels.at(-1);
    if (!level && this.#encoder.output.length > 0) {
      throw badParameter("the builder holds a finished value; call clear() to start another");
    }
    if (level?.compound.names) {
      if (typeof name !== "string") throw badParameter("a member of an object needs a name");
      if (level.takenNames.has(name)) throw badParameter(`the object has an attribute "${name}" already`);
    } else if (name !== undefined) {
      throw badParameter(`"${name}" can only be the name of a member of an object; call openObject() first`);
    }
  }

  #addMember(name: string | undefined, writeValue: (depth: number) => void): this {
    const level = this.#levels.at(-1);
    const depth = this.#levels.length;
    const start = this.#encoder.output.length;
    if (level) this.#encoder.startMember(level.compound, name, depth - 1);
    try {
      writeValue(depth);
    } catch (error) {
      this.#encoder.output.length = start;
      level?.compound.members.pop();
      level?.compound.names?.pop();
      throw error;
    }
    if (name !== undefined) level?.takenNames.add(name);
    return this;
  }
}
