/** pyproject.toml and pip's requirements files. */
import { valueAt } from '../../../model/config/config';
import { oneOf } from '../../../model/patterns';
import { ANY_VERSION, type Dependency, lineAt, type Manifest, type ManifestProblem } from './manifest';
import { fromToml, tableAt } from './syntax';
import { listedIn } from './tables';

// A requirement of PEP 508: uvicorn[standard] >=0.30, <1 ; python_version >= "3.9"
const NAME = String.raw`([A-Za-z0-9][\w.-]*)`;
const EXTRAS = String.raw`(?:\[[^\]]*\])?`;
const VERSIONS = String.raw`([<>=!~(][^;]*|@\s*\S+)?`;
const REQUIREMENT = new RegExp(String.raw`^${NAME}\s*${EXTRAS}\s*${VERSIONS}\s*(?:;.*)?$`);
// git+https://example.com/tool.git#egg=tool
const EGG = /[#&]egg=([\w.-]+)/;
// -r base.txt, --index-url …, ./libs/shared
const OPTION_OR_FOLDER = /^[-./]/;
const DEVELOPMENT_WORD = oneOf`dev, develop, development, tests?, testing, lint, linting, docs?, typing, ci`;
// dev, requirements-test.txt, requirements/docs.txt
const FOR_DEVELOPMENT = new RegExp(`(^|[^a-z])${DEVELOPMENT_WORD}([^a-z]|$)`, 'i');

function requirement(written: string, type: Dependency['type']): Dependency | null {
  const [, name, versions = ''] = REQUIREMENT.exec(written.trim()) ?? EGG.exec(written) ?? [];
  return name ? { name, version: versions.replace(/[\s()@]/g, '') || ANY_VERSION, type } : null;
}

const noRequirement = (line: number): ManifestProblem => ({
  line,
  cause: 'Not a requirement such as name>=1.0',
});

export function readRequirements(text: string, path: string): Manifest {
  const type = FOR_DEVELOPMENT.test(path) ? 'development' : 'production';
  const dependencies: Dependency[] = [];
  const problems: ManifestProblem[] = [];
  let continued = '';
  for (const [index, line] of `${text}\n`.split('\n').entries()) {
    const whole = continued + line.replace(/(^|\s)#.*/, '').trim();
    continued = whole.endsWith('\\') ? whole.slice(0, -1) : '';
    if (continued || !whole) continue;
    const found = requirement(whole.replace(/\s--\w.*/, ''), type);
    if (found) dependencies.push(found);
    else if (!OPTION_OR_FOLDER.test(whole)) problems.push(noRequirement(index + 1));
  }
  return { dependencies, problems };
}

export function readPyproject(text: string): Manifest {
  return fromToml(text, (root) => {
    const problems: ManifestProblem[] = [];
    const required = (list: unknown, type: Dependency['type']) =>
      textsIn(list).flatMap((written) => {
        const found = requirement(written, type);
        if (!found && !OPTION_OR_FOLDER.test(written))
          problems.push(noRequirement(lineAt(text, Math.max(0, text.indexOf(written)))));
        return found ?? [];
      });
    const developmentLists = [
      ...tableAt(root, 'dependency-groups').map(([, list]) => list),
      ...tableAt(root, 'tool.pdm.dev-dependencies').map(([, list]) => list),
      ...tableAt(root, 'tool.hatch.envs').map(([, environment]) => valueAt(environment, 'dependencies')),
      valueAt(root, 'tool.uv.dev-dependencies'),
    ];
    const dependencies = [
      ...required(valueAt(root, 'project.dependencies'), 'production'),
      ...tableAt(root, 'project.optional-dependencies').flatMap(([extra, list]) =>
        required(list, FOR_DEVELOPMENT.test(extra) ? 'development' : 'optional'),
      ),
      ...developmentLists.flatMap((list) => required(list, 'development')),
      ...poetryPackages(valueAt(root, 'tool.poetry')),
    ];
    return { dependencies, tools: tableAt(root, 'tool').map(([name]) => name), problems };
  });
}

function textsIn(list: unknown): string[] {
  return Array.isArray(list) ? list.filter((item) => typeof item === 'string') : [];
}

function poetryPackages(poetry: unknown): Dependency[] {
  return [
    ...listedIn(poetry, { dependencies: 'production', 'dev-dependencies': 'development' }),
    ...tableAt(poetry, 'group').flatMap(([name, group]) =>
      listedIn(group, { dependencies: name === 'main' ? 'production' : 'development' }),
    ),
  ].filter(({ name }) => name !== 'python');
}
