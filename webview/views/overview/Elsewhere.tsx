import type { ProjectView, TaskView } from '../../../extension/protocol';
import { Section } from '../../ui/Section';
import { ActionButton } from '../shared/ActionButton';
import { SourceLink } from '../shared/SourceLink';
import { Status } from '../shared/Status';
import { TaskList } from '../shared/TaskList';
import { count } from '../shared/words';
import { FoldRow } from './FoldRow';

/** Work that stands outside the phases. */
export function Elsewhere({ project }: { project: ProjectView }) {
  const { quickTasks, debugSessions, todos, actions, intel } = project;
  return (
    <>
      {quickTasks.length + debugSessions.length + todos.length > 0 && (
        <Section title="Side work">
          <ul className="phases">
            <Todos todos={todos} />
            <SideWork icon="zap" noun="quick task" tasks={quickTasks} />
            <SideWork icon="bug" noun="debug session" tasks={debugSessions} />
          </ul>
        </Section>
      )}
      {actions.length > 0 && (
        <Section title="More to do">
          <p className="cluster more-to-do">
            {actions.map((action) => (
              <ActionButton key={action.label} action={action} />
            ))}
          </p>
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

function Todos({ todos }: { todos: ProjectView['todos'] }) {
  if (todos.length === 0) return null;
  return (
    <FoldRow icon="tasklist" label={count(todos.length, 'todo')} span="">
      <ul aria-label="Todos">
        {todos.map(({ title, place, actions }) => (
          <li key={place.path} className="row">
            <span className="grow two-lines">
              <SourceLink place={place} quiet>
                {title}
              </SourceLink>
            </span>
            {actions.map((action) => (
              <ActionButton key={action.label} action={action} />
            ))}
          </li>
        ))}
      </ul>
    </FoldRow>
  );
}
