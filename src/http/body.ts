import { ArangoError, ErrorNum, isArangoError, messageOf } from "../values/errors.ts";
import { fromInput } from "../values/from-input.ts";
import { describeValue, isObject, type Value, type ValueObject } from "../values/value.ts";
import { decode } from "../vpack/decode.ts";
import { httpError, VELOCYPACK } from "./reply.ts";

/** The body of a request, received in full and parsed on demand. */
export class Body {
  readonly isVelocyPack: boolean;
  readonly #bytes: Uint8Array;

  private constructor(bytes: Uint8Array, isVelocyPack: boolean) {
    this.#bytes = bytes;
    this.isVelocyPack = isVelocyPack;
  }

  static async receive(request: Request, maxBytes: number): Promise<Body> {
    const isVelocyPack = request.headers.get("content-type")?.toLowerCase().startsWith(VELOCYPACK) ?? false;
    if (Number(request.headers.get("content-length")) > maxBytes) throw tooLarge(maxBytes);
    try {
      return new Body(await collect(await streamOf(request), maxBytes), isVelocyPack);
    } catch (error) {
      if (isArangoError(error)) throw error;
      throw httpError(400, `the request body could not be read: ${messageOf(error)}`);
    }
  }

  text(): string {
    try {
      return new TextDecoder("utf-8", { fatal: true }).decode(this.#bytes);
    } catch {
      throw new ArangoError(ErrorNum.corruptedJson, "the request body is not UTF-8; convert it first");
    }
  }

  value(): Value {
    return fromInput(this.#parse(), "body");
  }

  /** An empty body counts as an object without attributes. */
  object(): ValueObject {
    const value = this.#bytes.length === 0 ? {} : this.value();
    if (isObject(value)) return value;
    throw httpError(400, `the request body must be an object, not ${describeValue(value)}`);
  }

  #parse(): unknown {
    try {
      return this.isVelocyPack ? decode(this.#bytes) : JSON.parse(this.text());
    } catch (error) {
      const format = this.isVelocyPack ? "VelocyPack" : "JSON";
      throw new ArangoError(
        ErrorNum.corruptedJson,
        `the request body is no valid ${format}: ${messageOf(error)}`,
      );
    }
  }
}

function tooLarge(maxBytes: number): ArangoError {
  const message = `the request body is larger than ${maxBytes} bytes; send it in parts, or raise the limit`;
  return new ArangoError(ErrorNum.resourceLimit, message, { code: 413 });
}

async function streamOf(request: Request): Promise<ReadableStream<Uint8Array> | null> {
  // Firefox has no `Request.body`.
  const stream = "body" in (request as object) ? request.body : (await request.blob()).stream();
  const encoding = request.headers.get("content-encoding")?.toLowerCase() ?? "identity";
  if (!stream || encoding === "identity") return stream;
  if (encoding === "gzip" || encoding === "deflate")
    return stream.pipeThrough(new DecompressionStream(encoding));
  throw httpError(400, `unknown Content-Encoding ${describeValue(encoding)}; use gzip, deflate or none`);
}

/** Counts what arrives, since `Content-Length` may be missing and says nothing about the inflated size. */
async function collect(stream: ReadableStream<Uint8Array> | null, maxBytes: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const reader = stream?.getReader();
  for (let next = await reader?.read(); next?.value; next = await reader?.read()) {
    size += next.value.length;
    if (size > maxBytes) {
      reader?.cancel().catch(() => undefined);
      throw tooLarge(maxBytes);
    }
    chunks.push(next.value);
  }
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
