import type { WorkPage } from '../../../extension/model/journal/runs';
import type { NeedView } from '../../../extension/protocol';
import { dispatch, reply } from '../../store/store';
import { Button } from '../../ui/Button';
import { Icon } from '../../ui/Icon';
import { count } from '../shared/words';
import './ConfirmPage.css';

interface Props {
  need: Extract<NeedView, { kind: 'confirmation' }>;
  page: WorkPage;
}

/** What will run, where, and with which commands? The buttons stay in sight however long it is. */
export function ConfirmPage({ need, page: { plans, commands, remarks } }: Props) {
  const waves = [...new Set(plans.map(({ wave }) => wave))].sort((a, b) => a - b);
  const all = new Set([...plans.flatMap((plan) => plan.commands), ...commands.map(({ command }) => command)]);
  const agree = () => {
    reply(need, { agreed: true });
    dispatch({ type: 'selectTab', tab: 'runs' });
  };
  return (
    <section className="confirm" aria-label="Confirm">
      <div className="confirm-head">
        <div className="confirm-question">
          <h1>{need.text}</h1>
          <p className="muted">
            {all.size
              ? `This approves the ${count(all.size, 'command')} below. For any other, you are asked.`
              : 'It runs no command unless you approve it.'}
          </p>
        </div>
        <Button primary onClick={agree}>
          {need.yes}
        </Button>
        <Button onClick={() => reply(need, { agreed: false })}>Cancel</Button>
      </div>
      <div className="confirm-body" tabIndex={0} role="group" aria-label="What will run">
        {remarks.map((remark) => (
          <p key={remark} className="confirm-remark">
            <Icon name="info" tone="accent" />
            {remark}
          </p>
        ))}
        {waves.map((wave) => (
          <div key={wave}>
            <h2 className="section-title eyebrow">Wave {wave}</h2>
            <ul className="confirm-plans">
              {plans
                .filter((plan) => plan.wave === wave)
                .map((plan) => (
                  <Plan key={plan.id} plan={plan} />
                ))}
            </ul>
          </div>
        ))}
        {commands.length > 0 && (
          <div>
            <h2 className="section-title eyebrow">For the whole run</h2>
            <ul className="confirm-plans">
              {commands.map(({ purpose, command }) => (
                <li key={purpose + command}>
                  <p>{purpose}</p>
                  <Commands commands={[command]} />
                </li>
              ))}
            </ul>
          </div>
        )}
      </div>
    </section>
  );
}

function Plan({ plan: { id, title, inWorktree, why, commands } }: { plan: WorkPage['plans'][number] }) {
  return (
    <li aria-label={id}>
      <p className="two-lines" title={title}>
        <span className="id">{id}</span>
        <strong>{title}</strong>
      </p>
      <p className="small muted">
        {inWorktree ? 'In a worktree' : 'In your checkout'}, because {why}
      </p>
      <Commands commands={commands} />
    </li>
  );
}

function Commands({ commands }: { commands: string[] }) {
  return (
    <ul className="confirm-commands mono">
      {commands.map((command) => (
        <li key={command}>{command}</li>
      ))}
    </ul>
  );
}
