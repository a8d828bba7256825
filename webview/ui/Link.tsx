import type { ReactNode } from 'react';
import './Link.css';

export interface LinkProps {
  title?: string;
  /** Takes the colour of its text, for lists in which every line is a link. */
  quiet?: boolean;
  onOpen: () => void;
  children: ReactNode;
}

/** Has no `href`: VS Code follows those itself. Unlike a button, it wraps with its text. */
export function Link({ title, quiet = false, onOpen, children }: LinkProps) {
  return (
    <a
      role="link"
      tabIndex={0}
      className={quiet ? 'link link-quiet' : 'link'}
      title={title}
      onClick={onOpen}
      onKeyDown={({ key }) => {
        if (key === 'Enter') onOpen();
      }}
    >
      {children}
    </a>
  );
}
