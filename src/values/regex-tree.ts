/** The structure of a regular expression in the syntax of the `u` flag: as much of it as decides its backtracking. */

export type RegexNode =
  // One character or one assertion, which can match in only one way.
  | { readonly kind: "atom"; readonly source: string }
  | { readonly kind: "choice"; readonly alternatives: readonly (readonly RegexNode[])[] }
  | { readonly kind: "capture"; readonly body: RegexNode; readonly group: number }
  | { readonly kind: "lookahead"; readonly body: RegexNode; readonly isNegated: boolean }
  | Repeat;

export interface Repeat {
  readonly kind: "repeat";
  readonly body: RegexNode;
  readonly min: number;
  readonly max: number;
  readonly isLazy: boolean;
  /** The groups inside it are those after the first number, up to the second. */
  readonly groups: readonly [number, number];
}

const ATOM =
  /\\[pPu]\{.*?\}|\\u[dD][89abAB]..\\u[dD][c-fC-F]..|\\(?:u....|x..|c.|.)|\[(?:\\.|[^\]\\])*\]|./suy;
/** Repeating something ambiguous more often than this, or so many quantifiers in a row, can take for ever. */
const MANY = 8;

/** Reads a valid expression. */
export class RegexTree {
  readonly root: RegexNode;
  groupCount = 0;
  /** It has a backreference, or a lookbehind that is no atom. */
  needsEngine = false;
  readonly #source: string;
  #index = 0;
  #choices = 0;
  #quantifiers = 0;
  #ambiguousRepeats = 0;

  constructor(source: string) {
    this.#source = source;
    this.root = this.#readChoice();
  }

  get isRisky(): boolean {
    return this.#ambiguousRepeats > 0 || this.#quantifiers >= MANY;
  }

  #take(expected: RegExp): RegExpExecArray | null {
    expected.lastIndex = this.#index;
    const match = expected.exec(this.#source);
    if (match) this.#index = expected.lastIndex;
    return match;
  }

  #readChoice(): RegexNode {
    const alternatives: RegexNode[][] = [[]];
    while (!this.#take(/\)|$/y)) {
      if (this.#take(/\|/y)) alternatives.push([]);
      else alternatives.at(-1)?.push(this.#readRepeat());
    }
    this.#choices += alternatives.length - 1;
    return { kind: "choice", alternatives };
  }

  #readRepeat(): RegexNode {
    const [choices, groupsBefore] = [this.#choices, this.groupCount];
    const body = this.#readAtom();
    const [quantifier, sign, least, most = least, lazy] =
      this.#take(/(?:([*+?])|\{(\d+)(?:,(\d*))?\})(\??)/y) ?? [];
    if (!quantifier) return body;
    const min = Number(least ?? sign === "+");
    const max = sign === "?" ? 1 : Number(most || Infinity);
    if (max >= MANY && this.#choices > choices) this.#ambiguousRepeats++;
    if (max > min) {
      this.#choices++;
      this.#quantifiers++;
    }
    return { kind: "repeat", body, min, max, isLazy: lazy === "?", groups: [groupsBefore, this.groupCount] };
  }

  #readAtom(): RegexNode {
    const [start, choices, groups, repeats] = [
      this.#index,
      this.#choices,
      this.groupCount,
      this.#ambiguousRepeats,
    ];
    const look = this.#take(/\(\?(<?)([=!])/y);
    if (look) {
      const body = this.#readChoice();
      this.#choices = choices;
      if (groups === this.groupCount && repeats === this.#ambiguousRepeats)
        return { kind: "atom", source: this.#source.slice(start, this.#index) };
      this.needsEngine ||= look[1] === "<";
      return { kind: "lookahead", body, isNegated: look[2] === "!" };
    }
    if (this.#take(/\(\?:/y)) return this.#readChoice();
    if (this.#take(/\((?:\?<.*?>)?/y)) {
      // Flags for one group, as in `(?i:a)`.
      this.needsEngine ||= this.#source[this.#index] === "?";
      return { kind: "capture", group: ++this.groupCount, body: this.#readChoice() };
    }
    const source = this.#take(ATOM)?.[0] ?? "";
    this.needsEngine ||= /^\\[k1-9]/.test(source);
    return { kind: "atom", source };
  }
}
