import type { Progress } from '../../extension/model/planning/basics';
import './ProgressBar.css';

/** Shows nothing where there is nothing to count. */
export function ProgressBar({ label, progress: { done, total } }: { label: string; progress: Progress }) {
  return total > 0 && <progress className="progress" aria-label={label} value={done} max={total} />;
}
