import { signal, useSignal } from "@preact/signals";
import { createContext, type ComponentChildren, type JSX } from "preact";
import { useContext, useId, useLayoutEffect, useRef } from "preact/hooks";
import { Button, IconButton } from "./button.tsx";
import { ErrorNotice } from "./notice.tsx";

const stack = signal<readonly JSX.Element[]>([]);
const CloseContext = createContext<() => void>(() => undefined);

/** Shows a component that renders a `Dialog`, above any other. */
export function showDialog(dialog: JSX.Element): void {
  const close = (): void => void (stack.value = stack.value.filter((other) => other !== entry));
  const entry = (
    <CloseContext.Provider key={Symbol()} value={close}>
      {dialog}
    </CloseContext.Provider>
  );
  stack.value = [...stack.value, entry];
}

export function closeDialogs(): void {
  stack.value = [];
}

export function useCloseDialog(): () => void {
  return useContext(CloseContext);
}

export function Dialogs(): JSX.Element {
  return <>{stack.value}</>;
}

interface Props {
  title: string;
  shape?: "small" | "wide" | "sheet";
  /** The main button. The dialog closes once `run` has succeeded, and otherwise shows the error. */
  action?: { label: string; run: () => unknown; isDestructive?: boolean; isDisabled?: boolean };
  /** Stands at the start of the footer. */
  aside?: ComponentChildren;
  /** Called in place of closing when the user backs out, with whether the action is running. */
  onCancel?: (isBusy: boolean) => void;
  children: ComponentChildren;
}

export function Dialog({ title, shape = "small", action, aside, onCancel, children }: Props): JSX.Element {
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const close = useCloseDialog();
  const isBusy = useSignal(false);
  const error = useSignal<unknown>();
  useLayoutEffect(() => {
    const dialog = element.current;
    const opener = document.activeElement;
    dialog?.showModal();
    return () => {
      dialog?.close();
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);

  const submit = async (): Promise<void> => {
    isBusy.value = true;
    error.value = undefined;
    try {
      await action?.run();
      close();
    } catch (failure) {
      error.value = failure;
    }
    isBusy.value = false;
  };
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    if (!isBusy.value && !action?.isDisabled) void submit();
  };
  const cancel = (event: Event): void => {
    event.preventDefault();
    if (onCancel) onCancel(isBusy.value);
    else if (!isBusy.value) close();
  };

  return (
    <dialog
      ref={element}
      class={`dialog ${shape}`}
      aria-labelledby={titleId}
      onCancel={cancel}
      // Browsers close a dialog on a second Escape even if `cancel` is prevented, but not if the key is.
      onKeyDown={(event) => event.key === "Escape" && !event.defaultPrevented && cancel(event)}
      onClose={close}
    >
      <form onSubmit={onSubmit}>
        <header>
          <h2 id={titleId}>{title}</h2>
          <IconButton icon="close" onClick={cancel}>
            Close
          </IconButton>
        </header>
        <div class="dialog-body">{children}</div>
        <ErrorNotice error={error.value} />
        {(action ?? aside) && (
          <footer>
            <div class="aside">{aside}</div>
            {action && (
              <>
                <Button onClick={cancel} autofocus={action.isDestructive}>
                  Cancel
                </Button>
                <Button
                  type="submit"
                  tone={action.isDestructive ? "danger" : "primary"}
                  disabled={isBusy.value || action.isDisabled}
                >
                  {action.label}
                </Button>
              </>
            )}
          </footer>
        )}
      </form>
    </dialog>
  );
}

/** Asks before something that cannot be undone. The focus starts on Cancel. */
export function askFirst(
  question: { title: string; detail: string; label: string },
  run: () => unknown,
): void {
  showDialog(
    <Dialog title={question.title} action={{ label: question.label, run, isDestructive: true }}>
      <p>{question.detail}</p>
    </Dialog>,
  );
}
