import type { ComponentChildren, JSX, TargetedKeyboardEvent } from "preact";
import { useId } from "preact/hooks";
import { Icon, type IconName } from "./icon.tsx";

export interface Tab<Name extends string> {
  readonly name: Name;
  readonly label: string;
  readonly icon: IconName;
}

interface Props<Name extends string> {
  label: string;
  tabs: readonly Tab<Name>[];
  selected: Name;
  onSelect: (name: Name) => void;
  /** Stands at the end of the bar. */
  tools?: ComponentChildren;
  children: ComponentChildren;
}

const STEPS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

export function Tabs<Name extends string>(props: Props<Name>): JSX.Element {
  const { label, tabs, selected, onSelect, tools, children } = props;
  const id = useId();
  const onKeyDown = (event: TargetedKeyboardEvent<HTMLElement>): void => {
    const step = STEPS[event.key];
    const next = step && tabs.at((tabs.findIndex(({ name }) => name === selected) + step) % tabs.length);
    if (!next) return;
    onSelect(next.name);
    document.getElementById(id + next.name)?.focus();
  };
  return (
    <>
      <div class="tab-bar">
        <div role="tablist" aria-label={label} onKeyDown={onKeyDown}>
          {tabs.map(({ name, label: text, icon }) => (
            <button
              key={name}
              id={id + name}
              type="button"
              role="tab"
              aria-selected={name === selected}
              aria-controls={id}
              tabIndex={name === selected ? 0 : -1}
              onClick={() => onSelect(name)}
            >
              <Icon name={icon} />
              {text}
            </button>
          ))}
        </div>
        {tools}
      </div>
      <div id={id} class="tab-panel" role="tabpanel" aria-labelledby={id + selected}>
        {children}
      </div>
    </>
  );
}
