import type { JSX } from "preact";
import { useId, useRef } from "preact/hooks";
import { Button, type ButtonProps } from "./button.tsx";

export interface MenuItem {
  readonly label: string;
  readonly run: () => void;
  readonly isDestructive?: boolean;
}

/** A button that opens a list of actions. The browser closes it on Escape and on a click elsewhere. */
export function Menu({ items, ...button }: ButtonProps & { items: readonly MenuItem[] }): JSX.Element {
  const id = useId();
  const list = useRef<HTMLDivElement>(null);
  const placeUnder = (anchor: Element): void => {
    const { bottom, right } = anchor.getBoundingClientRect();
    list.current?.style.setProperty("inset", `${bottom + 4}px ${innerWidth - right}px auto auto`);
  };
  const choose = (item: MenuItem): void => {
    list.current?.hidePopover();
    item.run();
  };
  return (
    <>
      <Button popovertarget={id} onClick={(event) => placeUnder(event.currentTarget)} {...button} />
      <div ref={list} id={id} class="menu" popover="auto">
        {items.map((item) => (
          <button
            key={item.label}
            type="button"
            class={item.isDestructive ? "destructive" : ""}
            onClick={() => choose(item)}
          >
            {item.label}
          </button>
        ))}
      </div>
    </>
  );
}
