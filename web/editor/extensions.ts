import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  closeCompletion,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { aqlCompletion, type Schema } from "./completion.ts";
import { aqlLanguage } from "./language.ts";

const highlighting = HighlightStyle.define([
  { tag: tags.keyword, class: "code-keyword" },
  { tag: tags.macroName, class: "code-function" },
  { tag: tags.string, class: "code-string" },
  { tag: [tags.number, tags.atom], class: "code-number" },
  { tag: tags.labelName, class: "code-parameter" },
  { tag: tags.propertyName, class: "code-attribute" },
  { tag: [tags.comment, tags.punctuation], class: "code-quiet" },
]);

export function viewing(label: string): Extension {
  return [
    aqlLanguage,
    syntaxHighlighting(highlighting),
    lineNumbers(),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
  ];
}

export const readOnly: Extension = EditorState.readOnly.of(true);

/** Tab is left to move the focus, so that the editor is no trap for a keyboard. */
export function editing(onChange: (text: string) => void, onSubmit: () => void): Extension {
  const submit = (view: EditorView): boolean => {
    closeCompletion(view);
    onSubmit();
    return true;
  };
  return [
    history(),
    closeBrackets(),
    bracketMatching(),
    keymap.of([
      { key: "Mod-Enter", run: submit },
      { key: "Ctrl-Enter", run: submit },
      ...closeBracketsKeymap,
      ...defaultKeymap,
      ...historyKeymap,
    ]),
    EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
  ];
}

export function completing(schema: Schema): Extension {
  return [
    autocompletion({ override: [aqlCompletion(schema)], icons: false }),
    keymap.of([{ key: "Tab", run: acceptCompletion }]),
  ];
}
