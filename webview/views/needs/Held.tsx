import type { HeldView } from '../../../extension/protocol';
import { decide, seeChanges } from '../../store/store';
import { Button } from '../../ui/Button';
import { TextBox } from '../../ui/TextBox';
import { LastLines } from '../shared/LastLines';
import './NeedsYou.css';

/** Why work is held, and the five choices. */
export function Held({ held }: { held: HeldView }) {
  return (
    <>
      <p className="need-detail">{held.question ?? held.why}</p>
      {held.output && <LastLines text={held.output} />}
      <HeldChoices held={held} />
    </>
  );
}

export function HeldChoices({ held }: { held: HeldView }) {
  const { question, isTakenOver, runId, ref, projectId } = held;
  return (
    <div className="choices">
      <TextBox
        label={question ? 'Answer' : 'Hint'}
        placeholder={question ? 'Your answer' : 'A hint for the next try'}
        action="Send"
        onSend={(hint) => decide(held, 'hint', hint)}
      />
      <Button onClick={() => seeChanges({ runId, ref }, projectId)}>See Changes</Button>
      {isTakenOver ? (
        <Button onClick={() => decide(held, 'check')}>Check and Commit</Button>
      ) : (
        <Button onClick={() => decide(held, 'take-over')}>Take Over</Button>
      )}
      <Button onClick={() => decide(held, 'accept')}>Accept</Button>
      <Button onClick={() => decide(held, 'discard')}>Discard</Button>
    </div>
  );
}
