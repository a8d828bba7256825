/** The part of `must_haves` that code can check. Patterns run in linear time, whatever a plan holds. */
import { stat } from 'node:fs/promises';
import { RE2JS } from 're2js';
import { symbolsOf } from '../../formats/code/symbols';
import type { MustHaveCheck } from '../../formats/verificationRender';
import { withinRoot } from '../../model/conflicts';
import type { MustHaves } from '../../model/documents';
import { baseName } from '../../model/ids';
import type { Phase, Plan } from '../../model/project';
import { lineCount, readNamedFile } from '../../project/sourceFiles';
import { confine } from '../../system/confine';

const inForce = (phase: Phase) => phase.plans.filter(({ status }) => status !== 'superseded');

/** A link between things that are no files is for the verifier to judge. */
const isBetweenFiles = ({ from }: MustHaves['keyLinks'][number]) => /^\S+$/.test(from) && /[./]/.test(from);

export function truthsOf(phase: Phase): string[] {
  return inForce(phase).flatMap(({ document: { mustHaves } }) => [
    ...mustHaves.truths,
    ...mustHaves.keyLinks
      .filter((link) => !isBetweenFiles(link))
      .map(({ from, to, via }) => `${from} is linked to ${to}${via && `: ${via}`}`),
  ]);
}

export async function checkMustHaves(root: string, phase: Phase): Promise<MustHaveCheck[]> {
  const checks: MustHaveCheck[] = [];
  for (const plan of inForce(phase)) {
    const { artifacts, keyLinks } = plan.document.mustHaves;
    checks.push(...unreadable(plan, phase));
    for (const artifact of artifacts)
      checks.push(...(await checkArtifact(root, { ...artifact, path: withinRoot(artifact.path, root) })));
    for (const link of keyLinks.filter(isBetweenFiles)) checks.push(await checkLink(root, link));
  }
  return [...new Map(checks.map((check) => [JSON.stringify(check), check])).values()];
}

/** A gate that cannot read its input has not passed. */
function unreadable({ path, document }: Plan, { folder }: Phase): MustHaveCheck[] {
  const empty = Object.values(document.mustHaves).every((list: unknown[]) => list.length === 0);
  const problem =
    empty &&
    folder?.plans
      .find((file) => file.path === path)
      ?.problems()
      .find(({ severity }) => severity === 'error');
  return problem ? [{ kind: 'must_haves', target: path, passed: false, detail: problem.message }] : [];
}

async function checkArtifact(
  root: string,
  { path, minLines, contains, exports }: MustHaves['artifacts'][number],
): Promise<MustHaveCheck[]> {
  const result = (kind: string, passed: boolean, detail: string) => ({ kind, target: path, passed, detail });
  const exists = await confine(root, path)
    .then(({ absolute }) => stat(absolute))
    .catch(() => null);
  if (!exists) return [result('artifact', false, 'It does not exist in the project.')];

  const text = (await readNamedFile(root, path)) ?? '';
  const exported = exports.length ? symbolsOf(text, path)?.exports : [];
  // Where exports cannot be read exactly, the name must at least be there.
  const isExported = (name: string) =>
    exported?.includes(name) || (!/\.[cm]?[jt]sx?$/.test(path) && text.split(/\W+/).includes(name));
  const missing = exports.map((name) => name.replace(/[\s(].*/s, '')).filter((name) => !isExported(name));
  const holds = contains !== null && matches(text, contains);
  return [
    result('artifact', true, 'It exists.'),
    ...(minLines
      ? [
          result(
            'min_lines',
            lineCount(text) >= minLines,
            `It has ${lineCount(text)} lines, and needs ${minLines}.`,
          ),
        ]
      : []),
    ...(contains
      ? [result('contains', holds, `It ${holds ? 'contains' : 'does not contain'} "${contains}".`)]
      : []),
    ...(exports.length
      ? [
          result(
            'exports',
            missing.length === 0,
            missing.length
              ? `It does not export ${missing.join(', ')}.`
              : `It exports ${exports.join(', ')}.`,
          ),
        ]
      : []),
  ];
}

async function checkLink(
  root: string,
  { from, to, pattern }: MustHaves['keyLinks'][number],
): Promise<MustHaveCheck> {
  const text = await readNamedFile(root, from);
  const wanted = pattern ?? baseName(to).replace(/\.\w+$/, '');
  const passed = text !== null && wanted !== '' && (pattern ? matches(text, pattern) : text.includes(wanted));
  const detail =
    text === null
      ? `${from} does not exist in the project.`
      : `${from} ${passed ? 'matches' : 'does not match'} "${wanted}".`;
  return { kind: 'key_link', target: `${from} → ${to}`, passed, detail };
}

/** Plans give plain text and patterns alike. */
function matches(text: string, pattern: string): boolean {
  try {
    return text.includes(pattern) || RE2JS.compile(pattern, RE2JS.MULTILINE).test(text);
  } catch {
    return false;
  }
}
