import type { Action } from '../../../extension/protocol';
import { act } from '../../store/store';
import { Button } from '../../ui/Button';

export function ActionButton({ action, primary }: { action: Action | null; primary?: boolean }) {
  return (
    action && (
      <Button primary={primary} onClick={() => act(action)}>
        {action.label}
      </Button>
    )
  );
}
