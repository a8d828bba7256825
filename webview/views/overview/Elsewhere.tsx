import type { ProjectView, TaskView } from '../../../extension/protocol';
import { Section } from '../../ui/Section';
import { ActionButton } from '../shared/ActionButton';
import { SourceLink } from '../shared/SourceLink';
import { Status } from '../shared/Status';
import { TaskList } from '../shared/TaskList';
import { count } from '../shared/words';
import { FoldRow } from './FoldRow';

/** Work that stands outside the phases. */
export function Elsewhere({ project: { quickTasks, debugSessions, intel } }: { project: ProjectView }) {
  return (
    <>
      {quickTasks.length + debugSessions.length > 0 && (
        <Section title="Side work">
          <ul className="phases">
            <SideWork icon="zap" noun="quick task" tasks={quickTasks} />
            <SideWork icon="bug" noun="debug session" tasks={debugSessions} />
          </ul>
        </Section>
      )}
      {intel && (
        <Section title="Codebase intel">
          <p className="row">
            <span className="grow">
              <SourceLink place={intel.place} quiet>
                <Status
                  status={intel.stale ? 'warning' : 'done'}
                >{`${intel.stale ? 'Stale: from' : 'From'} ${intel.age}`}</Status>
              </SourceLink>
            </span>
            <ActionButton action={intel.action} />
          </p>
        </Section>
      )}
    </>
  );
}

function SideWork({ icon, noun, tasks }: { icon: string; noun: string; tasks: TaskView[] }) {
  const open = tasks.filter(({ status }) => status !== 'done').length;
  if (tasks.length === 0) return null;
  return (
    <FoldRow icon={icon} label={count(tasks.length, noun)} span={open ? `${open} open` : ''}>
      <TaskList tasks={tasks} />
    </FoldRow>
  );
}
