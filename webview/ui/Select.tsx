import { VSCodeDropdown, VSCodeOption } from '@vscode/webview-ui-toolkit/react';
import './Select.css';

interface Props {
  label: string;
  options: { value: string; label: string }[];
  value: string;
  onChange: (value: string) => void;
}

export function Select({ label, options, value, onChange }: Props) {
  return (
    <VSCodeDropdown
      // The element reads its options once, so new options need a new element.
      key={JSON.stringify(options)}
      className="select"
      aria-label={label}
      position="below"
      value={value}
      onChange={({ target }) => {
        const chosen = target && 'value' in target ? target.value : null;
        if (typeof chosen === 'string' && chosen !== value) onChange(chosen);
      }}
    >
      {options.map((option) => (
        <VSCodeOption key={option.value} value={option.value} selected={option.value === value}>
          {option.label}
        </VSCodeOption>
      ))}
    </VSCodeDropdown>
  );
}
