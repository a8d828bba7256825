import { type ReactNode, useState } from 'react';
import { Icon } from '../../ui/Icon';
import { Toggle } from '../../ui/Toggle';

interface Props {
  icon: string;
  label: string;
  /** A hint of what is inside. */
  span?: string;
  openAtFirst?: boolean;
  children: ReactNode;
}

export function FoldRow({ icon, label, span, openAtFirst = false, children }: Props) {
  const [open, setOpen] = useState(openAtFirst);
  return (
    <li>
      <div className="row phase">
        <Toggle open={open} onToggle={setOpen}>
          <Icon name={icon} tone="muted" />
          {label}
        </Toggle>
        <span className="grow ellipsis muted">{span}</span>
      </div>
      {open && <div className="phase-content">{children}</div>}
    </li>
  );
}
