import { CHUNK_SIZE, type ColumnPath } from "../../store/chunk.ts";
import { ValueMap } from "../../values/value-map.ts";
import type { Value } from "../../values/value.ts";
import type { Accumulator } from "./aggregates.ts";
import type { Batch } from "./columns.ts";

/** There is one level of nodes for each group key, so that finding a group builds no combined key. */
export class GroupNode {
  readonly parent: GroupNode | undefined;
  readonly key: Value;
  readonly level: number;
  children: ValueMap<GroupNode> | undefined;
  /** Only a node of the last level is a group, and has any. */
  accumulators: readonly Accumulator[] = [];

  constructor(parent: GroupNode | undefined, key: Value) {
    this.parent = parent;
    this.key = key;
    this.level = parent ? parent.level + 1 : 0;
  }

  get keys(): Value[] {
    return this.parent ? [...this.parent.keys, this.key] : [];
  }
}

/** The groups of one `COLLECT`, in the order in which they were met. */
export class Groups {
  readonly all: GroupNode[] = [];
  readonly root = new GroupNode(undefined, null);
  readonly #keyCount: number;
  readonly #open: (group: GroupNode) => Accumulator[];
  /** The node that each row of a batch has reached. */
  #reached: GroupNode[] | undefined;

  constructor(keyCount: number, open: (group: GroupNode) => Accumulator[]) {
    this.#keyCount = keyCount;
    this.#open = open;
    if (keyCount === 0) this.#openGroup(this.root);
  }

  child(node: GroupNode, key: Value): GroupNode {
    return node.children?.get(key) ?? this.#addChild(node, key);
  }

  /** Finds the group of each row, a key column at a time. */
  locate(batch: Batch, keys: readonly ColumnPath[]): readonly GroupNode[] {
    const reached = (this.#reached ??= Array<GroupNode>(CHUNK_SIZE)).fill(this.root);
    for (const key of keys) {
      const column = batch.chunk.values(key);
      for (let i = 0; (i = descendToKnown(reached, i, batch, column)) < batch.count;) {
        this.#addChild(reached[i] as GroupNode, column[batch.rows[i] as number] as Value);
      }
    }
    return reached;
  }

  #addChild(parent: GroupNode, key: Value): GroupNode {
    const node = new GroupNode(parent, key);
    (parent.children ??= new ValueMap()).set(key, node);
    if (node.level === this.#keyCount) this.#openGroup(node);
    return node;
  }

  #openGroup(group: GroupNode): void {
    group.accumulators = this.#open(group);
    this.all.push(group);
  }
}

/** Stops at a new key. Making its node here would bloat this loop, which has to be optimised early. */
function descendToKnown(nodes: GroupNode[], start: number, { rows, count }: Batch, column: Value[]): number {
  for (let i = start; i < count; i++) {
    const row = rows[i] as number;
    const child = (nodes[i] as GroupNode).children?.get(column[row] as Value);
    if (child === undefined) return i;
    nodes[i] = child;
    // Equal texts are mostly separate copies. Keeping just one in the column spares later scans reading the rest.
    if (typeof child.key === "string") column[row] = child.key;
  }
  return count;
}

export function accumulateColumn(
  groups: readonly GroupNode[],
  index: number,
  { rows, count }: Batch,
  column: Value[],
): void {
  for (let i = 0; i < count; i++) {
    ((groups[i] as GroupNode).accumulators[index] as Accumulator).add(column[rows[i] as number] as Value);
  }
}

export function accumulateValue(
  groups: readonly GroupNode[],
  index: number,
  count: number,
  value: Value,
): void {
  for (let i = 0; i < count; i++) ((groups[i] as GroupNode).accumulators[index] as Accumulator).add(value);
}
