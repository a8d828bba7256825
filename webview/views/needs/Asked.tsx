/** What a run that is under way asks, each with the ways to reply. */
import type { NeedView } from '../../../extension/protocol';
import { reply } from '../../store/store';
import { Button } from '../../ui/Button';
import { TextBox } from '../../ui/TextBox';

type Of<Kind> = { need: Extract<NeedView, { kind: Kind }> };

export function Approval({ need }: Of<'approval'>) {
  return (
    <>
      <pre className="output mono" tabIndex={0}>
        {need.command}
      </pre>
      <p className="small muted">In {need.folder}</p>
      <div className="choices">
        <Button onClick={() => reply(need, { allow: 'once' })}>Once</Button>
        <Button onClick={() => reply(need, { allow: 'run' })}>For This Run</Button>
        <Button onClick={() => reply(need, { allow: 'always' })}>Always</Button>
        <TextBox
          label="Reason"
          placeholder="Why not? The model gets this"
          action="Decline"
          mayBeEmpty
          onSend={(reason) => reply(need, { allow: false, reason })}
        />
      </div>
    </>
  );
}

export function Question({ need }: Of<'question'>) {
  const explained = need.choices.filter(({ detail }) => detail);
  return (
    <>
      <p>{need.text}</p>
      {need.detail && <p className="need-detail muted">{need.detail}</p>}
      {explained.map(({ value, label, detail }) => (
        <p key={value} className="small muted">
          {label}: {detail}
        </p>
      ))}
      <div className="choices">
        {need.choices.map(({ value, label }) => (
          <Button key={value} onClick={() => reply(need, { answer: value })}>
            {value === need.recommended ? `${label} (recommended)` : label}
          </Button>
        ))}
        {need.inOwnWords && (
          <TextBox
            label="Answer"
            placeholder="In your own words"
            action="Send"
            onSend={(answer) => reply(need, { answer })}
          />
        )}
      </div>
    </>
  );
}

export function Confirmation({ need }: Of<'confirmation'>) {
  return (
    <>
      <p>{need.text}</p>
      {need.detail && <p className="need-detail muted">{need.detail}</p>}
      <div className="choices">
        <Button onClick={() => reply(need, { agreed: true })}>{need.yes}</Button>
        <Button onClick={() => reply(need, { agreed: false })}>No</Button>
      </div>
    </>
  );
}
