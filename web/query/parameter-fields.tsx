import type { JSX } from "preact";
import { typeOf } from "../results/values.ts";
import type { Notebook } from "../state/notebook.ts";
import { parameterNames, parameterValue, typedFor } from "../state/parameters.ts";
import { VERBATIM } from "../ui/fields.tsx";

/** A field for each bind parameter in the query, with the type that its text is read as. */
export function ParameterFields({
  notebook,
  onRun,
}: {
  notebook: Notebook;
  onRun: () => void;
}): JSX.Element | null {
  const { text, parameters } = notebook.draft.value;
  const names = parameterNames(text);
  if (names.length === 0) return null;
  return (
    <div class="parameters" role="group" aria-label="Bind parameters">
      {names.map((name) => {
        const typed = typedFor(parameters, name);
        return (
          <label key={name}>
            <code class="code-parameter">@{name}</code>
            <small>{typed && typeOf(parameterValue(typed))}</small>
            <input
              value={typed}
              placeholder={name.startsWith("@") ? "Collection" : "Text or JSON"}
              onInput={(event) =>
                notebook.change({ parameters: { ...parameters, [name]: event.currentTarget.value } })
              }
              onKeyDown={({ key }) => key === "Enter" && onRun()}
              {...VERBATIM}
            />
          </label>
        );
      })}
    </div>
  );
}
