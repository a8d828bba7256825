/** The part of `must_haves` that code can check. Only an absent artifact blocks: any other miss is a doubt. */
import type { MustHaveCheck } from '../../formats/planning/verification/assess';
import type { MustHaves } from '../../model/planning/documents';
import { baseName } from '../../model/planning/ids';
import type { Phase, Plan } from '../../model/planning/project';
import { explainAbsence } from './absence';
import { checkContents, matches } from './contents';
import { expandChoices, locate } from './locate';
import { type FileText, ProjectFiles } from './projectFiles';

type Artifact = MustHaves['artifacts'][number];
type KeyLink = MustHaves['keyLinks'][number];

/** Of the files that a glob or a bare name stands for, a check names no more than this. */
const MAX_FILES_NAMED = 5;

/** `Chart.render` */
const CLASS_AND_MEMBER = /^([A-Z]\w+)\.(\w{4,})$/;

const inForce = (phase: Phase) => phase.plans.filter(({ status }) => status !== 'superseded');

/** A link between things that are no files is for the verifier to judge. */
const isBetweenFiles = ({ from }: KeyLink) => /^\S+$/.test(from) && /[./]/.test(from);

export function truthsOf(phase: Phase): string[] {
  return inForce(phase).flatMap(({ document: { mustHaves } }) => [
    ...mustHaves.truths,
    ...mustHaves.keyLinks
      .filter((link) => !isBetweenFiles(link))
      .map(({ from, to, via }) => `${from} is linked to ${to}${via && `: ${via}`}`),
  ]);
}

export async function checkMustHaves(
  root: string,
  phase: Phase,
  { mayRunGit = false } = {},
): Promise<MustHaveCheck[]> {
  const files = new ProjectFiles(root, mayRunGit);
  const checks: MustHaveCheck[] = [];
  for (const plan of inForce(phase)) {
    const { artifacts, keyLinks } = plan.document.mustHaves;
    checks.push(...unreadable(plan, phase));
    for (const artifact of artifacts) checks.push(...(await checkArtifact(files, artifact, plan, phase)));
    for (const link of keyLinks.filter(isBetweenFiles)) checks.push(await checkLink(files, link, plan));
  }
  return [...new Map(checks.map((check) => [JSON.stringify(check), check])).values()];
}

/** A check as scripts and other agents get it. */
export function checkReport({ kind, target, passed, blocking, detail }: MustHaveCheck) {
  return { kind, target, passed, blocking, detail };
}

/** A gate that cannot read its input has not passed. */
function unreadable({ path, document }: Plan, { folder }: Phase): MustHaveCheck[] {
  const isEmpty = Object.values(document.mustHaves).every((list: unknown[]) => list.length === 0);
  if (!isEmpty) return [];
  const problems = folder?.plans.find((file) => file.path === path)?.problems();
  const error = problems?.find(({ severity }) => severity === 'error');
  if (!error) return [];
  return [
    { kind: 'must_haves', target: path, passed: false, blocking: true, detail: error.message, files: [path] },
  ];
}

async function checkArtifact(
  files: ProjectFiles,
  artifact: Artifact,
  plan: Plan,
  phase: Phase,
): Promise<MustHaveCheck[]> {
  const checks: MustHaveCheck[] = [];
  const present: string[] = [];
  for (const written of expandChoices(artifact.path)) {
    const { path, found } = await locate(files, written, plan);
    const check = { kind: 'artifact', target: path ?? written, passed: found.length > 0, blocking: false };
    present.push(...found);
    if (path === null)
      checks.push({ ...check, detail: 'It lies outside the project, where code does not look.' });
    else if (found.length === 0)
      checks.push({ ...check, ...(await explainAbsence(files, path, plan, phase)) });
    else checks.push({ ...check, detail: existsAs(path, found) });
  }
  if (present.length === 0) return checks;

  const target = (checks.length === 1 ? checks[0]?.target : null) ?? artifact.path;
  const findings = await checkContents(files.root, await files.read(present), artifact);
  const about = { target, blocking: false, files: present.slice(0, MAX_FILES_NAMED) };
  return [...checks, ...findings.map((finding) => ({ ...finding, ...about }))];
}

function existsAs(path: string, found: string[]): string {
  return found.includes(path) ? 'It exists.' : `It exists as ${found.slice(0, MAX_FILES_NAMED).join(', ')}.`;
}

async function checkLink(
  files: ProjectFiles,
  { from, to, pattern }: KeyLink,
  plan: Plan,
): Promise<MustHaveCheck> {
  const textsOf = async (written: string) => {
    const locations = await Promise.all(expandChoices(written).map((path) => locate(files, path, plan)));
    const found = locations.flatMap((location) => location.found);
    return found.length ? files.read(found) : classFiles(files, written);
  };
  const sources = await textsOf(from);
  const result = (passed: boolean, detail: string) => ({
    kind: 'key_link',
    target: `${from} → ${to}`,
    passed,
    blocking: false,
    detail,
    files: sources.slice(0, MAX_FILES_NAMED).map(({ path }) => path),
  });
  if (sources.length === 0) return result(false, `${from} is no file of the project that can be read.`);

  // Without a pattern, the source must at least name the other end.
  const wanted = pattern ?? baseName(to).replace(/\.\w+$/, '');
  const searched = pattern && to ? [...sources, ...(await textsOf(to))] : sources;
  const holder = searched.find(({ text }) => (pattern ? matches(text, pattern) : text.includes(wanted)));
  if (holder && wanted) return result(true, `${holder.path} matches "${wanted}".`);
  return result(false, `${from} does not match "${wanted}".`);
}

/** An end of a link may be a method, which lies in the file that is named for its class. */
async function classFiles(files: ProjectFiles, written: string): Promise<FileText[]> {
  const [, owner, member] = CLASS_AND_MEMBER.exec(written) ?? [];
  if (!owner || !member) return [];
  const named = await files.read(await files.matching(`${owner}.*`));
  return named.filter(({ text }) => text.includes(member));
}
