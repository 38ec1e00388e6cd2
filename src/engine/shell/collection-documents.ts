import { ArangoError, ErrorNum } from "../../values/errors.ts";
import { fromInput } from "../../values/from-input.ts";
import { isValidKey } from "../../values/keys.ts";
import { describeValue, isObject } from "../../values/value.ts";
import type { FailureReport } from "../operations/documents.ts";
import { optionsOf, referenceOf, requireHandle, unless } from "./arguments.ts";
import { CollectionStructure } from "./collection-structure.ts";
import type {
  AnyData,
  ChangeOptions,
  Document,
  Edge,
  DocumentMetadata,
  IdSelector,
  InsertOptions,
  DocumentData,
  Patch,
  Selector,
  WriteResult,
} from "./types.ts";

type Results<Data extends object> = (WriteResult<Data> | FailureReport)[];
type Vertices = IdSelector | readonly IdSelector[];

// Each write takes an object of options, or the older positional flags.
type InsertFlags = [options?: InsertOptions] | [waitForSync: boolean];
export type ReplaceFlags = [options?: ChangeOptions] | [overwrite: boolean, waitForSync?: boolean];
export type UpdateFlags =
  [options?: ChangeOptions] | [overwrite: boolean, keepNull?: boolean, waitForSync?: boolean];

type EdgeArguments<Data extends object> = [
  from: IdSelector,
  to: IdSelector,
  edge: Omit<DocumentData<Data>, "_from" | "_to">,
  ...flags: InsertFlags,
];

/** The selector, and the options that make its `_rev` a precondition, as the operations take them. */
function targetOf(selector: unknown, options: AnyData = {}): [handle: string, options: AnyData] {
  const ifMatch = options.overwrite ? undefined : referenceOf(selector).revision;
  return [requireHandle(selector), { ...options, ifMatch, ignoreRevs: true }];
}

/** Converts `body` first, since spreading would lose its `toJSON` and make an empty object of a `Map`. */
function withAttributes(body: unknown, attributes: AnyData): unknown {
  const data = fromInput(body, "input");
  return isObject(data) ? { ...data, ...attributes } : data;
}

/** The bulk operations read from each item which document it is for. */
function addressed(selector: unknown, body: unknown = {}): unknown {
  const { handle = null, revision = null } = referenceOf(selector);
  return withAttributes(body, { _key: handle, _id: handle, _rev: revision });
}

function reported<T>(result: T, { silent }: AnyData): T | undefined {
  return silent ? undefined : result;
}

/** The methods that read and write documents by key. Given arrays, they report a failure in its item's place. */
export class CollectionDocuments<Data extends object> extends CollectionStructure {
  document(selectors: readonly Selector[]): (Document<Data> | FailureReport)[];
  document(selector: Selector): Document<Data>;
  document(selector: unknown): unknown {
    if (!Array.isArray(selector)) return this.run("readDocument", ...targetOf(selector));
    return this.run(
      "readDocuments",
      selector.map((item) => addressed(item)),
      { ignoreRevs: false },
    );
  }

  /** The document's `_id`, `_key` and `_rev`, or false. */
  exists(selector: Selector): DocumentMetadata | false {
    return unless(ErrorNum.documentNotFound, false, () =>
      this.run("readDocumentHeader", ...targetOf(selector)),
    );
  }

  documentId(key: string): string {
    if (isValidKey(key)) return `${this.name()}/${key}`;
    throw new ArangoError(ErrorNum.documentKeyBad, `${describeValue(key)} is no valid document key`);
  }

  /**
   * Inserts a document, an array of them, or an edge between two vertices.
   *
   * @example
   * db.knows.insert(db.people.insert({ name: "Ada" }), "people/bob", { since: 1833 });
   */
  insert(documents: readonly DocumentData<Data>[], ...flags: InsertFlags): Results<Data>;
  insert(document: DocumentData<Data>, ...flags: InsertFlags): WriteResult<Data>;
  insert(...edge: EdgeArguments<Data>): WriteResult<Data>;
  insert(...args: unknown[]): unknown {
    return this.#insert(args);
  }

  /** The same as `insert`. */
  save(documents: readonly DocumentData<Data>[], ...flags: InsertFlags): Results<Data>;
  save(document: DocumentData<Data>, ...flags: InsertFlags): WriteResult<Data>;
  save(...edge: EdgeArguments<Data>): WriteResult<Data>;
  save(...args: unknown[]): unknown {
    return this.#insert(args);
  }

  replace(
    selectors: readonly Selector[],
    data: readonly DocumentData<Data>[],
    ...flags: ReplaceFlags
  ): Results<Data>;
  replace(selector: Selector, data: DocumentData<Data>, ...flags: ReplaceFlags): WriteResult<Data>;
  replace(selector: unknown, data: unknown, ...flags: unknown[]): unknown {
    return this.#change("replaceDocument", selector, data, optionsOf(flags, "overwrite", "waitForSync"));
  }

  update(
    selectors: readonly Selector[],
    patches: readonly Patch<Data>[],
    ...flags: UpdateFlags
  ): Results<Data>;
  update(selector: Selector, patch: Patch<Data>, ...flags: UpdateFlags): WriteResult<Data>;
  update(selector: unknown, patch: unknown, ...flags: unknown[]): unknown {
    return this.#change(
      "updateDocument",
      selector,
      patch,
      optionsOf(flags, "overwrite", "keepNull", "waitForSync"),
    );
  }

  remove(selectors: readonly Selector[], ...flags: ReplaceFlags): Results<Data>;
  remove(selector: Selector, options?: ChangeOptions): WriteResult<Data>;
  /** In this older form, `overwrite` also turns the error for a missing document into false. */
  remove(selector: Selector, overwrite: boolean, waitForSync?: boolean): WriteResult<Data> | false;
  remove(selector: unknown, ...flags: unknown[]): unknown {
    const options = optionsOf(flags, "overwrite", "waitForSync");
    if (Array.isArray(selector)) {
      const items = selector.map((item) => addressed(item));
      return this.run("removeDocuments", items, { ...options, ignoreRevs: Boolean(options.overwrite) });
    }
    const remove = (): unknown =>
      reported(this.run("removeDocument", ...targetOf(selector, options)), options);
    return flags[0] === true ? unless(ErrorNum.documentNotFound, false, remove) : remove();
  }

  edges(vertices: Vertices): Edge<Data>[] {
    return this.#edges(vertices, "any");
  }

  inEdges(vertices: Vertices): Edge<Data>[] {
    return this.#edges(vertices, "in");
  }

  outEdges(vertices: Vertices): Edge<Data>[] {
    return this.#edges(vertices, "out");
  }

  #insert(args: readonly unknown[]): unknown {
    const [first, second, edge, ...flags] = args;
    if (this.type() === 3 && isObject(edge)) {
      const ends = { _from: referenceOf(first).handle, _to: referenceOf(second).handle };
      return this.#insert([withAttributes(edge, ends), flags[0]]);
    }
    const options = optionsOf([second], "waitForSync");
    if (Array.isArray(first)) return this.run("insertDocuments", first, options);
    return reported(this.run("insertDocument", first ?? null, options), options);
  }

  #change(
    operation: "replaceDocument" | "updateDocument",
    selector: unknown,
    body: unknown,
    options: AnyData,
  ): unknown {
    if (!Array.isArray(selector)) {
      const [handle, conditional] = targetOf(selector, options);
      return reported(this.run(operation, handle, body ?? null, conditional), options);
    }
    if (!Array.isArray(body) || body.length !== selector.length) {
      throw new ArangoError(
        ErrorNum.documentTypeInvalid,
        `${selector.length} selectors need an array of as many documents as the second argument`,
      );
    }
    const items = selector.map((item, i) => addressed(item, body[i] ?? null));
    return this.run(`${operation}s`, items, { ...options, ignoreRevs: Boolean(options.overwrite) });
  }

  /** An edge between two of the vertices is listed once. */
  #edges(vertices: Vertices, direction: string): Edge<Data>[] {
    const edges = [vertices]
      .flat()
      .flatMap((vertex) => this.run("readEdges", requireHandle(vertex), direction).edges);
    return [...new Map(edges.map((edge) => [edge._key, edge])).values()] as Edge<Data>[];
  }
}
