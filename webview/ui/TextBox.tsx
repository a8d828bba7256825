import { useState } from 'react';
import { Button } from './Button';
import './TextBox.css';

interface Props {
  /** Its name for screen readers. */
  label: string;
  placeholder: string;
  /** The button that sends it. Enter does the same. */
  action: string;
  mayBeEmpty?: boolean;
  onSend: (text: string) => void;
}

/** A line of the user's own words, with the button that sends it. */
export function TextBox({ label, placeholder, action, mayBeEmpty = false, onSend }: Props) {
  const [text, setText] = useState('');
  const send = () => {
    if (mayBeEmpty || text.trim()) onSend(text.trim());
  };
  return (
    <div className="text-box">
      <input
        aria-label={label}
        placeholder={placeholder}
        value={text}
        onChange={({ target }) => setText(target.value)}
        onKeyDown={({ key, nativeEvent }) => key === 'Enter' && !nativeEvent.isComposing && send()}
      />
      <Button onClick={send}>{action}</Button>
    </div>
  );
}
