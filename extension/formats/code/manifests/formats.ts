/** Which file is a manifest, and what reads it. */
import { readCargo } from './cargo';
import { readDotnetProject } from './dotnet';
import { readGemfile } from './gemfile';
import { readGoModule } from './goModule';
import { readGradleProperties, readGradleScript, readVersionCatalog } from './gradle';
import { type Manifest, unreadable } from './manifest';
import { readPom } from './maven';
import { readPyproject, readRequirements } from './python';
import { firstLine } from './syntax';
import { readComposer, readPackageJson, readPipfile, readPubspec } from './tables';

interface Format {
  language: string;
  /** The tool that installs its packages, unless a lock file names another. */
  manager: string;
  /** Without this word in it, a file of that name is something else. */
  onlyWith?: string;
  /** Absent where we know the file, and cannot read it. */
  read?: (text: string, path: string) => Manifest;
}

export interface ManifestFile extends Manifest, Pick<Format, 'language' | 'manager'> {
  path: string;
}

const format = (name: string, language: string, manager: string, read?: Format['read']) => ({
  pattern: new RegExp(`(^|/)(${name})$`),
  language,
  manager,
  read,
});

// requirements.txt, dev-requirements.txt, requirements/base.txt
const REQUIREMENTS = String.raw`([\w.-]*requirements[\w.-]*|requirements/[\w.-]+)\.txt`;

const FORMATS: (Format & { pattern: RegExp })[] = [
  format('package.json', 'JavaScript', 'npm', readPackageJson),
  format('pyproject.toml', 'Python', 'pip', readPyproject),
  format(REQUIREMENTS, 'Python', 'pip', readRequirements),
  format('Pipfile', 'Python', 'pipenv', readPipfile),
  { ...format('setup.py|setup.cfg', 'Python', 'pip'), onlyWith: 'install_requires' },
  format('go.mod', 'Go', 'go', readGoModule),
  format('Cargo.toml', 'Rust', 'cargo', readCargo),
  format('pom.xml', 'Java', 'maven', readPom),
  format(String.raw`[^/]+\.gradle(\.kts)?`, 'Java', 'gradle', readGradleScript),
  format(String.raw`[^/]+\.versions\.toml`, 'Java', 'gradle', readVersionCatalog),
  format('gradle.properties', 'Java', 'gradle', readGradleProperties),
  format(String.raw`[^/]+\.(cs|fs|vb)proj|Directory\.\w+\.props`, 'C#', 'nuget', readDotnetProject),
  format('packages.config', 'C#', 'nuget'),
  format('composer.json', 'PHP', 'composer', readComposer),
  format('Gemfile', 'Ruby', 'bundler', readGemfile),
  format(String.raw`[^/]+\.gemspec`, 'Ruby', 'bundler'),
  format('pubspec.yaml', 'Dart', 'pub', readPubspec),
  format('Package.swift', 'Swift', 'swiftpm'),
  format('Podfile', 'Swift', 'cocoapods'),
  format('mix.exs', 'Elixir', 'mix'),
  format('build.sbt', 'Scala', 'sbt'),
  format('conanfile.txt|conanfile.py', 'C++', 'conan'),
  format('vcpkg.json', 'C++', 'vcpkg'),
];

const formatOf = (path: string) => FORMATS.find(({ pattern }) => pattern.test(path));

export const isManifestPath = (path: string) => formatOf(path) !== undefined;

/** Null for a file that is no manifest. `text` is null where the file could not be read. */
export function parseManifest(text: string | null, path: string): ManifestFile | null {
  const found = formatOf(path);
  if (!found || (found.onlyWith && !text?.includes(found.onlyWith))) return null;
  return { ...contentOf(text, path, found), path, language: found.language, manager: found.manager };
}

function contentOf(text: string | null, path: string, { read }: Format): Manifest {
  if (!read) return unreadable(1, 'Dependencies in this format are not read');
  if (text === null) return unreadable(1, 'Not text, or too large');
  try {
    return read(text, path);
  } catch (error) {
    return unreadable(1, firstLine(error));
  }
}
