import type { PlanDocument } from '../../../model/planning/documents';
import { lazy, unique } from '../../../model/lists';
import { faultsOnDemand } from '../../checks/faults';
import { readCheck } from '../../checks/readCheck';
import { FrontMatter } from '../../text/frontMatter';
import { heading, plain, proseLines } from '../../text/markdown';
import { readMustHaves } from './mustHaves';
import type { Parser } from '../../text/parser';
import { element, planTasks } from './tasks';
import { cleanPath, looksLikePath, requirementIds, splitCommas } from '../../text/references';

export const parsePlan: Parser<PlanDocument> = (text, path) => {
  const front = new FrontMatter(text);
  const prose = lazy(() => proseLines(text));
  const objective = element(front.body, 'objective') ?? '';
  const firstHeading = () =>
    prose()
      .slice(front.bodyLine - 1)
      .map((line) => heading(line.text))
      .find(Boolean)?.text;
  const wave = /^(?:wave\s*)?(\d{1,6})\b/i.exec(front.text('wave') ?? '')?.[1];
  const paths = (key: string) =>
    lazy(() => unique(front.list(key).flatMap(splitCommas).map(cleanPath).filter(looksLikePath)));
  const [filesModified, filesDeleted] = [paths('files_modified'), paths('files_deleted')];
  const citations = lazy(() => requirementIds(text));

  const value: PlanDocument = {
    title: plain(front.text('title') ?? (firstSentence(objective) || (firstHeading() ?? ''))),
    objective,
    text,
    declaredWave: wave ? Number(wave) : null,
    dependencies: front
      .list('depends_on', 'dependson')
      .flatMap(splitCommas)
      .filter((item) => !/^(none|nothing|n\/a|-|\[\])(\s|$)/i.test(item)),
    requirements: unique(front.list('requirements', 'requirements_addressed').flatMap(requirementIds)),
    gapClosure: front.flag('gap_closure') ?? false,
    superseded: front.word('status') === 'superseded',
    tasks: planTasks(text, prose, path),
    get tdd() {
      return front.word('type') === 'tdd';
    },
    get autonomous() {
      return front.flag('autonomous');
    },
    get filesModified() {
      return filesModified();
    },
    get filesDeleted() {
      return filesDeleted();
    },
    get citations() {
      return citations();
    },
    get mustHaves() {
      return readMustHaves(front.value('must_haves'));
    },
    lineOf: (key) => front.line(key),
    checkFaults: faultsOnDemand(() => value),
    hasRealCheck: (task) => readCheck(task.field('verify')).commands.some(({ canFail }) => canFail),
  };
  return { value, problems: front.problems };
};

function firstSentence(text: string): string {
  const paragraph = text.slice(0, 400).split(/\n\n|\nPurpose:/)[0] ?? '';
  return (paragraph.split(/(?<=[.。])\s/)[0] ?? '').replace(/[.:]$/, '');
}
