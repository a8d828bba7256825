import type { ReactNode } from 'react';
import { Icon } from './Icon';
import './Toggle.css';

interface Props {
  open: boolean;
  onToggle: (open: boolean) => void;
  /** Needed where the chevron stands alone. */
  label?: string;
  children?: ReactNode;
}

/** A chevron that folds and unfolds whatever its owner renders after it. */
export function Toggle({ open, onToggle, label, children }: Props) {
  return (
    <button className="toggle" aria-expanded={open} aria-label={label} onClick={() => onToggle(!open)}>
      <Icon name={open ? 'chevron-down' : 'chevron-right'} />
      {children}
    </button>
  );
}
