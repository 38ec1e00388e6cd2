import type { ButtonHTMLAttributes, JSX } from "preact";
import { Icon, type IconName } from "./icon.tsx";

export interface ButtonProps extends ButtonHTMLAttributes<HTMLButtonElement> {
  icon?: IconName;
  tone?: "plain" | "primary" | "quiet" | "danger";
  /** Where the label gives way to the icon. It stays there for screen readers. */
  iconOnly?: "always" | "narrow";
  children: string;
}

export function Button({ icon, tone = "plain", iconOnly, children, ...rest }: ButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class={`button ${tone}`}
      data-icon-only={iconOnly}
      title={iconOnly && children}
      {...rest}
    >
      {icon && <Icon name={icon} />}
      <span>{children}</span>
    </button>
  );
}

export function IconButton(props: ButtonProps & { icon: IconName }): JSX.Element {
  return <Button tone="quiet" iconOnly="always" {...props} />;
}
