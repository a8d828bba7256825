import { type KeyboardEvent, type ReactNode, useId } from 'react';
import { Badge } from './Badge';
import './Tabs.css';

interface Props<Id extends string> {
  label: string;
  tabs: { id: Id; label: string; count: number }[];
  selected: Id;
  onSelect: (id: Id) => void;
  /** The selected tab's content. */
  children: ReactNode;
}

/** The toolkit's panels hold a selection of their own and clip their content, so these are ours. */
export function Tabs<Id extends string>({ label, tabs, selected, onSelect, children }: Props<Id>) {
  const prefix = useId();

  function onKeyDown(event: KeyboardEvent) {
    const index = tabs.findIndex(({ id }) => id === selected);
    const target = { ArrowLeft: index - 1, ArrowRight: (index + 1) % tabs.length, Home: 0, End: -1 }[
      event.key
    ];
    const tab = target === undefined ? undefined : tabs.at(target);
    if (!tab) return;
    event.preventDefault();
    onSelect(tab.id);
    document.getElementById(prefix + tab.id)?.focus();
  }

  return (
    <>
      <div role="tablist" aria-label={label} className="tabs" onKeyDown={onKeyDown}>
        {tabs.map((tab) => (
          <button
            key={tab.id}
            id={prefix + tab.id}
            role="tab"
            aria-selected={tab.id === selected}
            aria-controls={`${prefix}panel`}
            tabIndex={tab.id === selected ? 0 : -1}
            onClick={() => onSelect(tab.id)}
          >
            {tab.label}
            <Badge count={tab.count} />
          </button>
        ))}
      </div>
      <div
        key={selected}
        id={`${prefix}panel`}
        role="tabpanel"
        aria-labelledby={prefix + selected}
        className="tab-panel"
      >
        {children}
      </div>
    </>
  );
}
