/** An artifact that is not there is a gap, unless something gives cause for doubt. */
import { posix } from 'node:path';
import { oneOf } from '../../model/patterns';
import type { Phase, Plan } from '../../model/planning/project';
import { coveredBy, plannedFiles } from '../../model/progress/conflicts';
import type { ProjectFiles } from './projectFiles';

export interface Absence {
  blocking: boolean;
  detail: string;
  /** Where the verifier may find the answer. */
  files: string[];
}

const EXTENSION = /\.\w+$/;
/** `.ts` and `.swift`, but not the `.render` of `Chart.render`. */
const USUAL_EXTENSION = /\.[a-z\d]{1,5}$/;
const FILE_WITHOUT_EXTENSION = /(?:^|\/)(?:[A-Z][a-z]+file|LICENSE|README|CODEOWNERS)$/;

const REMOVING = oneOf`delet(?:e|es|ing), remov(?:e|es|ing), renam(?:e|es|ing), mov(?:e|es|ing), rm, mv`;
/** `Delete the old `, `git rm -r `, `rename `: what stands before a path that is to go. */
const REMOVAL_VERB = String.raw`(?<!(?:not|never|n't) )\b${REMOVING}`;
const FILLER = String.raw`(?: (?:the|old|legacy|obsolete|unused|temporary|file|folder|directory|-\w+))*`;
const MARKS = '[\\s`*"\':|(—–-]';
const REMOVAL_BEFORE = new RegExp(`${REMOVAL_VERB}${FILLER}${MARKS}+$`, 'i');
/** ` is deleted`, ` — absent`, and `provides: "REMOVED"` on the next line: what stands after one. */
const LINKING_WORDS = '(?:(?:provides|is|was|gets|must|should|will|be)' + `${MARKS}+)*`;
const GONE = '(?:deleted|removed|renamed|moved|absent|no longer exists?)';
/** Not `a.ts: removed the cache`, which tells what changed in it. */
const END_OF_REMARK = String.raw`(?=$|[^\w ]| [—–(-]| (?:to|into|from|in|by|and|after|entirely)\b)`;
const REMOVAL_AFTER = new RegExp(`^${MARKS}+${LINKING_WORDS}${GONE}${END_OF_REMARK}`, 'i');
const TASK_THAT_REMOVES = new RegExp(`^(?:Task \\d+: )?${REMOVAL_VERB} `, 'im');
const CONTEXT_LENGTH = 60;

export async function explainAbsence(
  files: ProjectFiles,
  path: string,
  plan: Plan,
  phase: Phase,
): Promise<Absence> {
  const doubt = (detail: string, related = [path]) => ({ blocking: false, detail, files: related });
  if (await files.isIgnored(path)) return doubt('It does not exist here, but git ignores it.');

  const remover = plansFrom(plan, phase).find(
    (one) => saysItGoes(one, path) || (one !== plan && hasTaskToRemove(one, path)),
  );
  if (remover)
    return doubt(`It does not exist, but plan ${remover.id} deletes or moves it.`, [path, remover.path]);

  const similar = await similarFiles(files, path, phase);
  if (similar.length) return doubt(`It does not exist, but there is ${similar.join(', ')}.`, similar);

  if (!(await isSurelyPath(files, path, plan)))
    return doubt('No file has this name, and it may not mean one.', []);
  return { blocking: true, detail: 'It does not exist in the project.', files: [path] };
}

/** The plan itself, and those that ran after it. */
function plansFrom(plan: Plan, { plans }: Phase): Plan[] {
  const isLater = (other: Plan) => other.wave > plan.wave || plans.indexOf(other) >= plans.indexOf(plan);
  return plans.filter((other) => other === plan || (other.status === 'executed' && isLater(other)));
}

/** A task that is given the file, and whose name or action starts like "Delete the old parser". */
function hasTaskToRemove({ document }: Plan, path: string): boolean {
  return document.tasks
    .filter((task) => task.files().some((file) => coveredBy(file)(path)))
    .some((task) => TASK_THAT_REMOVES.test(`${task.name}\n${task.field('action') ?? ''}`));
}

function saysItGoes({ document }: Plan, path: string): boolean {
  if (document.filesDeleted.some((deleted) => coveredBy(deleted)(path))) return true;
  const pieces = document.text.split(path);
  return pieces.slice(1).some((after, index) => {
    const before = pieces[index] ?? '';
    const isPartOfLongerPath = /^(?:[\w/-]|\.\w)/.test(after);
    if (isPartOfLongerPath) return false;
    return (
      REMOVAL_BEFORE.test(before.slice(-CONTEXT_LENGTH)) || REMOVAL_AFTER.test(after.slice(0, CONTEXT_LENGTH))
    );
  });
}

/** The same name in a subproject or an archive, or with another case, date or extension of the same language. */
async function similarFiles(files: ProjectFiles, path: string, { shipped }: Phase): Promise<string[]> {
  const comparable = (name: string) =>
    `/${name}`
      .toLowerCase()
      .replace(/\/\d{3,}(?=_)/g, '/0')
      .replace(/\.[cm]?[jt]sx?$/, '.js')
      .replace(/\.yml$/, '.yaml');
  const wanted = comparable(path);
  const isSimilar = (other: string) => {
    const name = comparable(other);
    // A file that belongs at the top, like `package.json`, is not stood in for by one further down.
    if (!path.includes('/')) return name === wanted;
    return (
      name.endsWith(wanted) ||
      name.replace(EXTENSION, '') === wanted ||
      name.includes(posix.join(wanted, '/'))
    );
  };
  const archived =
    shipped && path.startsWith('.planning/')
      ? await files.matching(`.planning/milestones/*-${posix.basename(path)}`)
      : [];
  return [...archived, ...(await files.under('')).filter(isSimilar)].slice(0, 3);
}

/** `UserService`, `origin/main` and `tests of a.ts` stand where a path should, and are none. */
async function isSurelyPath(files: ProjectFiles, path: string, plan: Plan): Promise<boolean> {
  if (plannedFiles(plan).includes(path)) return true;
  const [firstWord = ''] = path.split(' ');
  if (firstWord !== path && !firstWord.includes('/')) return false;
  if (USUAL_EXTENSION.test(path) || FILE_WITHOUT_EXTENSION.test(path)) return true;
  if (!path.includes('/')) return false;
  return EXTENSION.test(path) || /[/*]$/.test(path) || files.exists(path.slice(0, path.indexOf('/')));
}
