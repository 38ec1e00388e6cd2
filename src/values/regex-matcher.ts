/**
 * An engine's regular expressions cannot be interrupted, and one such as `^(\w+\s?)+$` backtracks for longer than
 * anyone waits. This matcher gives the same results, but remembers where it has failed, and so never tries that again.
 * It is many times slower on harmless text, so it serves only patterns that are risky.
 */
import { RegexTree, type RegexNode, type Repeat } from "./regex-tree.ts";

export interface RegexMatch {
  readonly index: number;
  /** The whole match, then each group. A group that took no part is empty. */
  readonly groups: readonly string[];
}

/** Finds the first match that starts at or after `from`. */
export type Matcher = (text: string, from: number) => RegexMatch | undefined;

/** Instructions point to what follows them, and `undefined` is the end of the pattern. */
type Next = Instruction | undefined;
type Instruction =
  | { readonly kind: "atom"; readonly regex: RegExp; readonly next: Next }
  | { readonly kind: "fork"; readonly id: number; next: Next; otherwise: Next }
  // Notes the position as one end of a group.
  | { readonly kind: "mark"; readonly end: number; readonly next: Next }
  | { readonly kind: "clear"; readonly groups: Repeat["groups"]; readonly next: Next }
  // Around an optional round of a repeat, which fails if it has matched nothing.
  | { readonly kind: "enter" | "leave"; readonly next: Next }
  | { readonly kind: "lookahead"; readonly body: Next; readonly isNegated: boolean; readonly next: Next };

/** Counted repeats are written out, up to this many nodes. */
const MAX_SIZE = 20_000;
/** Most texts match or fail without much backtracking, and are spared the remembering. */
const FORKS_PER_CHARACTER = 8;

/** Undefined if the engine's own matcher is safe enough, or is the only one that can do it. */
export function cautiousMatcher({ source, flags }: RegExp): Matcher | undefined {
  const tree = new RegexTree(source);
  if (!tree.isRisky || tree.needsEngine) return undefined;
  const assembler = new Assembler(`${flags}y`);
  const start = assembler.add({ kind: "capture", group: 0, body: tree.root }, undefined);
  if (assembler.size > MAX_SIZE) return undefined;
  const noMarks = Array<number>(2 * tree.groupCount + 2).fill(0);
  return (text, from) => {
    const search = new Search(text);
    for (let index = from; index <= text.length; index += (text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1) {
      const marks = search.run(start, index, noMarks);
      if (!marks) continue;
      const groups: string[] = [];
      for (let end = 0; end < marks.length; end += 2) groups.push(text.slice(marks[end], marks[end + 1]));
      return { index, groups };
    }
    return undefined;
  };
}

/** Builds instructions from the last to the first. */
class Assembler {
  size = 0;
  readonly #flags: string;
  readonly #regexes = new Map<string, RegExp>();

  constructor(flags: string) {
    this.#flags = flags;
  }

  add(node: RegexNode, next: Next): Next {
    if (++this.size > MAX_SIZE) return next;
    switch (node.kind) {
      case "atom": {
        const regex = this.#regexes.get(node.source) ?? new RegExp(node.source, this.#flags);
        this.#regexes.set(node.source, regex);
        return { kind: "atom", regex, next };
      }
      case "choice":
        return node.alternatives
          .map((nodes) => nodes.reduceRight<Next>((rest, each) => this.add(each, rest), next))
          .reduceRight((otherwise, first) => ({ kind: "fork", id: ++this.size, next: first, otherwise }));
      case "capture": {
        const end = 2 * node.group;
        return { kind: "mark", end, next: this.add(node.body, { kind: "mark", end: end + 1, next }) };
      }
      case "lookahead":
        return { kind: "lookahead", body: this.add(node.body, undefined), isNegated: node.isNegated, next };
      case "repeat":
        return this.#addRepeat(node, next);
    }
  }

  #addRepeat({ body, min, max, isLazy, groups }: Repeat, exit: Next): Next {
    const addRound = (next: Next): Next =>
      groups[0] < groups[1] ? { kind: "clear", groups, next: this.add(body, next) } : this.add(body, next);
    let rest = exit;
    for (let count = max === Infinity ? 1 : max - min; count > 0 && this.size <= MAX_SIZE; count--) {
      const fork: Instruction = { kind: "fork", id: ++this.size, next: exit, otherwise: exit };
      const round = addRound({ kind: "leave", next: max === Infinity ? fork : rest });
      fork[isLazy ? "otherwise" : "next"] = { kind: "enter", next: round };
      rest = fork;
    }
    for (let count = min; count > 0 && this.size <= MAX_SIZE; count--) rest = addRound(rest);
    return rest;
  }
}

/** A way that is left to try. `emptyRounds` counts the open rounds that have matched nothing yet. */
type Branch = readonly [next: Next, position: number, emptyRounds: number, marks: readonly number[]];

class Search {
  readonly #text: string;
  #unremembered: number;
  /** By fork and number of empty rounds, the positions at which it was tried. */
  readonly #tried: (Set<number> | undefined)[][] = [];

  constructor(text: string) {
    this.#text = text;
    this.#unremembered = FORKS_PER_CHARACTER * text.length;
  }

  /** Returns the ends of the groups, if there is a match at this position. */
  run(start: Next, from: number, given: readonly number[]): readonly number[] | undefined {
    const branches: Branch[] = [[start, from, 0, given]];
    for (let branch; (branch = branches.pop());) {
      let [at, position, emptyRounds, marks] = branch;
      for (; at; at = at.next) {
        if (at.kind === "atom") {
          at.regex.lastIndex = position;
          if (!at.regex.test(this.#text)) break;
          if (at.regex.lastIndex > position) emptyRounds = 0;
          position = at.regex.lastIndex;
        } else if (at.kind === "fork") {
          if (--this.#unremembered < 0) {
            const tried = ((this.#tried[at.id] ??= [])[emptyRounds] ??= new Set());
            if (tried.size === tried.add(position).size) break;
          }
          branches.push([at.otherwise, position, emptyRounds, marks]);
        } else if (at.kind === "mark") {
          marks = marks.with(at.end, position);
        } else if (at.kind === "clear") {
          marks = marks.slice().fill(0, 2 * at.groups[0] + 2, 2 * at.groups[1] + 2);
        } else if (at.kind === "lookahead") {
          const found = new Search(this.#text).run(at.body, position, marks);
          if (Boolean(found) === at.isNegated) break;
          marks = found ?? marks;
        } else if (at.kind === "enter") emptyRounds++;
        else if (emptyRounds > 0) break;
      }
      if (!at) return marks;
    }
    return undefined;
  }
}
