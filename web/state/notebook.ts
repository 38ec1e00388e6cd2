import type { Signal } from "@preact/signals";
import { stored } from "./stored.ts";

/** A query as it stands in the editor. */
export interface Draft {
  readonly text: string;
  /** What was typed for each bind parameter. */
  readonly parameters: Readonly<Record<string, string>>;
}

export interface SavedQuery extends Draft {
  readonly name: string;
}

export interface PastQuery extends Draft {
  readonly time: number;
}

const HISTORY_LENGTH = 50;

/** The queries that belong to one database: the one being written, those that ran, and those that were saved. */
export class Notebook {
  readonly draft: Signal<Draft>;
  readonly history: Signal<readonly PastQuery[]>;
  readonly saved: Signal<readonly SavedQuery[]>;

  constructor(database: string, lifetime: AbortSignal) {
    this.draft = stored<Draft>(`draft:${database}`, { text: "", parameters: {} });
    this.history = stored<readonly PastQuery[]>(`history:${database}`, [], lifetime);
    this.saved = stored<readonly SavedQuery[]>(`saved:${database}`, [], lifetime);
  }

  change(changes: Partial<Draft>): void {
    this.draft.value = { ...this.draft.value, ...changes };
  }

  remember({ text, parameters }: Draft): void {
    const others = this.history.value.filter((past) => past.text !== text);
    this.history.value = [{ text, parameters, time: Date.now() }, ...others].slice(0, HISTORY_LENGTH);
  }

  /** Saves the draft, in place of any query of that name. */
  save(name: string): void {
    const { text, parameters } = this.draft.value;
    const others = this.saved.value.filter((query) => query.name !== name);
    this.saved.value = [...others, { name, text, parameters }].sort((a, b) => a.name.localeCompare(b.name));
  }

  forget(name: string): void {
    this.saved.value = this.saved.value.filter((query) => query.name !== name);
  }
}
