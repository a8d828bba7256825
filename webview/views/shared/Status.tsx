import type { ReactNode } from 'react';
import { Icon } from '../../ui/Icon';
import { LOOKS, type StatusName } from './looks';
import './Status.css';

/** The icon alone, named for screen readers and on hover. */
export function StatusIcon({ status }: { status: StatusName }) {
  const { icon, tone, label } = LOOKS[status];
  return <Icon name={icon} tone={tone} label={label} />;
}

/** The icon with its word, or with other words in its place. */
export function Status({ status, children }: { status: StatusName; children?: ReactNode }) {
  const { icon, tone, label } = LOOKS[status];
  return (
    <span className="status">
      <Icon name={icon} tone={tone} />
      {children ?? label}
    </span>
  );
}
