import { useEffect, useState } from 'react';
import type { MilestoneView, ProjectView, Tab } from '../../../extension/protocol';
import { dispatch, loadArchive, useDashboard } from '../../store/store';
import { Icon } from '../../ui/Icon';
import { Link } from '../../ui/Link';
import { Section } from '../../ui/Section';
import { Toggle } from '../../ui/Toggle';
import { phasesOf } from '../shared/milestones';
import { SourceLink } from '../shared/SourceLink';
import { count } from '../shared/words';
import { PhaseRow } from './PhaseRow';
import './Milestones.css';

const TABS: [Tab, string][] = [
  ['waves', 'Waves'],
  ['coverage', 'Coverage'],
  ['findings', 'Findings'],
];

/** Some milestones list a sentence for each of their plans, which would push the phases out of view. */
const SHOWN_ACCOMPLISHMENTS = 5;

/** The latest first. They are worth a list once one has shipped. */
export function Milestones({ project }: { project: ProjectView }) {
  const revealedKey = useDashboard((state) => state.revealedPhaseKey);
  if (!project.milestones.some(({ shipped }) => shipped)) return null;
  return (
    <Section title="Milestones">
      <ul className="phases">
        {project.milestones.toReversed().map((milestone) => {
          const revealed = milestone.phaseKeys.find((key) => milestone.shipped && key === revealedKey);
          return (
            <MilestoneRow key={`${milestone.key} ${revealed ?? ''}`} {...{ milestone, project, revealed }} />
          );
        })}
      </ul>
    </Section>
  );
}

interface Props {
  milestone: MilestoneView;
  project: ProjectView;
  /** The key of a phase of its own that is to be brought into view. */
  revealed: string | undefined;
}

function MilestoneRow({ milestone, project, revealed }: Props) {
  const [open, setOpen] = useState(revealed !== undefined);
  const { title, place, shipped, date, summary, accomplishments, phaseCount, planCount } = milestone;
  const facts = [
    shipped ? date : 'Not shipped',
    phaseCount > 0 && count(phaseCount, 'phase'),
    planCount > 0 && count(planCount, 'plan'),
  ];
  // Where nobody wrote down what it delivered, its phases tell.
  const phaseTitles = phasesOf(milestone, project).map((phase) => phase.title);
  const glimpse = accomplishments[0] ?? (shipped ? phaseTitles.join(' · ') : '');
  const delivered = summary ?? (open ? '' : glimpse);
  return (
    <li aria-label={title}>
      <div className="row phase">
        {shipped ? (
          <Toggle open={open} onToggle={setOpen} label={`Contents of ${title}`} />
        ) : (
          <Icon name="blank" />
        )}
        <Icon name="milestone" tone="muted" />
        <div className="grow">
          <div className="milestone-head">
            <h3>
              {place ? (
                <SourceLink place={place} quiet>
                  {title}
                </SourceLink>
              ) : (
                title
              )}
            </h3>
            <span className="muted small">{facts.filter(Boolean).join(' · ')}</span>
          </div>
          {delivered && <p className={open ? 'muted small' : 'muted small two-lines'}>{delivered}</p>}
        </div>
      </div>
      {open && <Contents {...{ milestone, project, revealed }} />}
    </li>
  );
}

function Contents({ milestone, project, revealed }: Props) {
  const { key, place, accomplishments, opened } = milestone;
  const more = accomplishments.length - SHOWN_ACCOMPLISHMENTS;
  useEffect(() => loadArchive(key), [key]);
  const show = (tab: Tab) => {
    dispatch({ type: 'selectMilestone', milestoneKey: key });
    dispatch({ type: 'selectTab', tab });
  };
  return (
    <div className="phase-content">
      {accomplishments.length > 0 && (
        <ul className="accomplishments" aria-label="What it delivered">
          {accomplishments.slice(0, SHOWN_ACCOMPLISHMENTS).map((text, index) => (
            <li key={index}>
              <span className="two-lines" title={text}>
                {text}
              </span>
            </li>
          ))}
          {more > 0 && place && (
            <li>
              <SourceLink place={place}>{`${more} more`}</SourceLink>
            </li>
          )}
        </ul>
      )}
      <ul aria-busy={opened === null}>
        {phasesOf(milestone, project).map((phase) => (
          <PhaseRow
            key={phase.key}
            phase={phase}
            current={false}
            revealed={phase.key === revealed}
            openByDefault={false}
          />
        ))}
      </ul>
      <p className="row cluster">
        {TABS.map(([tab, label]) => (
          <Link key={tab} onOpen={() => show(tab)}>{`Open in ${label}`}</Link>
        ))}
      </p>
    </div>
  );
}
