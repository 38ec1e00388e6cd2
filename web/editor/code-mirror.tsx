import { setDiagnostics, type Diagnostic } from "@codemirror/lint";
import type { EditorState } from "@codemirror/state";
import { EditorView, placeholder } from "@codemirror/view";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Schema } from "./completion.ts";
import { completing, editing, readOnly, viewing } from "./extensions.ts";

export interface Problem {
  readonly offset: number;
  readonly message: string;
}

export interface EditorProps {
  label: string;
  text: string;
  placeholder?: string;
  /** Without it, the text can only be read. */
  onChange?: (text: string) => void;
  /** Called on Ctrl+Enter or Cmd+Enter. Default: submits the form around the editor. */
  onSubmit?: () => void;
  schema?: Schema;
  problem?: Problem | undefined;
  autofocus?: boolean;
}

/** Underlines the token at the offset, or the last character if the text ends too early. */
function underline(state: EditorState, { offset, message }: Problem): Diagnostic {
  const from = Math.max(0, Math.min(offset, state.doc.toString().trimEnd().length - 1));
  const length = /^@*\w+/.exec(state.sliceDoc(from))?.[0].length ?? 1;
  return { from, to: Math.min(from + length, state.doc.length), severity: "error", message };
}

export function CodeMirror(props: EditorProps): JSX.Element {
  const { label, text, schema, problem } = props;
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const change = (changed: string): void => {
      if (changed !== latest.current.text) latest.current.onChange?.(changed);
    };
    const submit = (): void =>
      latest.current.onSubmit ? latest.current.onSubmit() : parent.current?.closest("form")?.requestSubmit();
    const extensions = [
      viewing(label),
      props.onChange ? editing(change, submit) : readOnly,
      props.placeholder ? placeholder(props.placeholder) : [],
      schema ? completing(schema) : [],
    ];
    const editor = (view.current = new EditorView({
      doc: text,
      extensions,
      parent: parent.current ?? undefined,
    }));
    // In a microtask, so that a dialog around the editor is open by then.
    if (props.autofocus) queueMicrotask(() => editor.focus());
    return () => editor.destroy();
  }, []);

  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor || editor.state.doc.toString() === text) return;
    editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: text } });
  }, [text]);

  useLayoutEffect(() => {
    const editor = view.current;
    editor?.dispatch(setDiagnostics(editor.state, problem ? [underline(editor.state, problem)] : []));
  }, [problem?.offset, problem?.message]);

  return <div ref={parent} class="editor" />;
}
