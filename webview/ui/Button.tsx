import { VSCodeButton } from '@vscode/webview-ui-toolkit/react';
import './Button.css';

interface Props {
  /** A screen has at most one primary button. The others are sized to fit a row. */
  primary?: boolean;
  onClick: () => void;
  children: string;
}

export function Button({ primary = false, onClick, children }: Props) {
  return (
    <VSCodeButton
      className={primary ? 'button' : 'button button-small'}
      appearance={primary ? 'primary' : 'secondary'}
      onClick={onClick}
    >
      {children}
    </VSCodeButton>
  );
}
