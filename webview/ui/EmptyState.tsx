import type { ReactNode } from 'react';
import { Icon } from './Icon';
import './EmptyState.css';

interface Props {
  icon: string;
  title: string;
  /** What to do next. No empty state goes without it. */
  advice: string;
  /** A button or link that does it. */
  children?: ReactNode;
}

export function EmptyState({ icon, title, advice, children }: Props) {
  return (
    <div className="empty">
      <Icon name={icon} tone="muted" />
      <h2>{title}</h2>
      <p className="muted">{advice}</p>
      {children}
    </div>
  );
}
