import { ValueMap } from "../../values/value-map.ts";
import type { Value } from "../../values/value.ts";
import type { Accumulator } from "./aggregates.ts";
import type { Batch } from "./full-scan.ts";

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
  readonly #reached: GroupNode[] = [];

  constructor(keyCount: number, open: (group: GroupNode) => Accumulator[]) {
    this.#keyCount = keyCount;
    this.#open = open;
    if (keyCount === 0) this.#openGroup(this.root);
  }

  child(node: GroupNode, key: Value): GroupNode {
    return node.children?.get(key) ?? this.#addChild(node, key);
  }

  /** Adds many rows, a column at a time. An input may also be one value for all rows. */
  addBatch(batch: Batch, keys: readonly Value[][], inputs: readonly (Value[] | { value: Value })[]): void {
    const reached = this.#reached;
    while (reached.length < batch.count) reached.push(this.root);
    reached.fill(this.root, 0, batch.count);
    for (const column of keys) this.#descend(batch, column);
    inputs.forEach((input, index) => {
      if (Array.isArray(input)) accumulateColumn(reached, index, batch, input);
      else accumulateValue(reached, index, batch.count, input.value);
    });
  }

  #descend({ rows, count }: Batch, column: Value[]): void {
    const reached = this.#reached;
    for (let i = 0; i < count; i++) {
      const row = rows[i] as number;
      const node = (reached[i] = this.child(reached[i] as GroupNode, column[row] as Value));
      // Equal texts are mostly separate copies. Keeping just one in the column spares later scans reading the rest.
      if (typeof node.key === "string") column[row] = node.key;
    }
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

function accumulateColumn(groups: GroupNode[], index: number, { rows, count }: Batch, column: Value[]): void {
  for (let i = 0; i < count; i++) {
    ((groups[i] as GroupNode).accumulators[index] as Accumulator).add(column[rows[i] as number] as Value);
  }
}

function accumulateValue(groups: GroupNode[], index: number, count: number, value: Value): void {
  for (let i = 0; i < count; i++) ((groups[i] as GroupNode).accumulators[index] as Accumulator).add(value);
}
