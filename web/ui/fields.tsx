import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { useId } from "preact/hooks";

export type Choices<T extends string> = readonly (readonly [value: T, label: string])[];

interface Props<T> {
  label: string;
  state: Signal<T>;
}

interface TextProps extends Props<string> {
  placeholder?: string;
  pattern?: string;
  suggestions?: readonly string[];
  autofocus?: boolean;
  required?: boolean;
}

/** For names and code, which a phone must not correct. */
export const VERBATIM = { autocomplete: "off", autocapitalize: "off", spellcheck: false } as const;

export function TextField({ label, state, suggestions, required = true, ...rest }: TextProps): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        list={`${id}-list`}
        value={state.value}
        required={required}
        onInput={(event) => (state.value = event.currentTarget.value)}
        {...VERBATIM}
        {...rest}
      />
      <datalist id={`${id}-list`}>
        {suggestions?.map((suggestion) => (
          <option key={suggestion} value={suggestion} />
        ))}
      </datalist>
    </div>
  );
}

export function SelectField<T extends string>({
  label,
  state,
  choices,
}: Props<T> & { choices: Choices<T> }): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select
        id={id}
        value={state.value}
        onChange={(event) => (state.value = event.currentTarget.value as T)}
      >
        <Options choices={choices} />
      </select>
    </div>
  );
}

export function Options({ choices }: { choices: Choices<string> }): JSX.Element {
  return (
    <>
      {choices.map(([value, label]) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </>
  );
}

export function Checkbox({ label, state }: Props<boolean>): JSX.Element {
  return (
    <label class="checkbox">
      <input type="checkbox" checked={state.value} onChange={() => (state.value = !state.value)} />
      {label}
    </label>
  );
}
