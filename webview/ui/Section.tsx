import type { ReactNode } from 'react';
import './Section.css';

export function Section({ title, children }: { title: string; children: ReactNode }) {
  return (
    <section className="section" aria-label={title}>
      <h2 className="section-title eyebrow">{title}</h2>
      {children}
    </section>
  );
}
