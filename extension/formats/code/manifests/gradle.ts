/** Gradle's scripts are programs. This reads what they declare, and names a line that computes a dependency. */
import { posix } from 'node:path';
import { valueAt } from '../../../model/config/config';
import { either, oneOf } from '../../../model/patterns';
import { gradleStatements, type Statement } from './gradleStatements';
import { ANY_VERSION, type Dependency, inheritedKey, type Manifest, reference } from './manifest';
import { fromToml, tableAt, textAt } from './syntax';

const CONFIGURATION_END = oneOf`implementation, api, compile, runtime, only, processor, classpath, desugaring`;
// implementation, testRuntimeOnly, debugApi, kapt
const CONFIGURATION = either([`${CONFIGURATION_END}$`, /^(kapt|ksp)/], 'i');
const FOR_DEVELOPMENT = /test|debug|development|processor|classpath|^(kapt|ksp)/i;
/** These name the project's own modules and files. */
const LOCAL = /^(project|projects\..*|files|fileTree|gradleApi|gradleTestKit|localGroovy)$/;
// libs.ktor.core, testLibs.junit.get
const CATALOG_ENTRY = /^(\w*[lL]ibs\.[\w.]+?)(?:\.get)?$/;
// $ktor, ${versions.ktor}, ${property("ktor")}
const INTERPOLATION = /\$(?:\{[^}]*?(\w+)\W*\}|(?:\w+\.)*(\w+))/g;

const isString = (token = '') => /^["']./.test(token);
const unquote = (token: string) => token.replace(/^["']+|["']+$/g, '');

/** The text of a string, or a reference to a variable. Either is known by the last part of its name. */
function textOf(token: string): string {
  const written = isString(token) ? unquote(token) : `$${token}`;
  return written.replace(INTERPOLATION, (_all, braced?: string, bare?: string) =>
    reference(braced ?? bare ?? ''),
  );
}

export function readGradleScript(text: string): Manifest {
  const { statements, problems } = gradleStatements(text);
  const dependencies = statements.filter(isDeclaration).flatMap(({ tokens, line }) => {
    const [configuration = '', ...rest] = tokens[0] === 'add' ? tokens.slice(2) : tokens;
    if (rest.some((token) => LOCAL.test(token))) return [];
    const found = coordinatesIn(rest);
    if (!found.length) problems.push({ line, cause: 'Only Gradle can work out this dependency' });
    const isShipped =
      CONFIGURATION.test(unquote(configuration)) && !FOR_DEVELOPMENT.test(unquote(configuration));
    const type = isShipped ? 'production' : 'development';
    return found.map((coordinates): Dependency => ({ ...coordinates, type, line }));
  });
  return { dependencies, definitions: Object.fromEntries(statements.flatMap(variablesIn)), problems };
}

function isDeclaration({ blocks, tokens }: Statement): boolean {
  const [first = '', , second = ''] = tokens;
  if (!blocks.includes('dependencies') && !blocks.some((name) => name.endsWith('.dependencies')))
    return false;
  if (blocks.includes('constraints') || blocks.includes('dependencyManagement')) return false;
  if (CONFIGURATION.test(unquote(first === 'add' ? second : first))) return true;
  // A plugin adds configurations of its own, as in `checkstyle 'org.x:rules:1.0'`.
  return blocks.at(-1) === 'dependencies' && !tokens.includes('=') && coordinatesIn(tokens).length > 0;
}

function coordinatesIn(tokens: string[]): Pick<Dependency, 'name' | 'version'>[] {
  // group: 'org.slf4j', name: 'slf4j-api', version: '2.0.9'
  const named = (key: string) => {
    const value = tokens.includes(key) ? tokens[tokens.indexOf(key) + 2] : undefined;
    return value && textOf(value);
  };
  const [group, artifact] = [named('group'), named('name')];
  if (group && artifact) return [{ name: `${group}:${artifact}`, version: named('version') ?? ANY_VERSION }];

  return tokens.flatMap((token, index) => {
    const entry = CATALOG_ENTRY.exec(token)?.[1];
    if (entry) return { name: reference(entry), version: ANY_VERSION };
    if (!isString(token)) return [];
    // kotlin("test")
    if (tokens[index - 2] === 'kotlin')
      return { name: `org.jetbrains.kotlin:kotlin-${textOf(token)}`, version: ANY_VERSION };
    const [group, artifact, version] = textOf(token).replace(/@\w+$/, '').split(':');
    if (!group || !artifact) return [];
    // "org.slf4j:slf4j-api:" + slf4jVersion
    const appended = tokens[index + 1] === '+' ? tokens[index + 2] : undefined;
    return { name: `${group}:${artifact}`, version: version || (appended ? textOf(appended) : ANY_VERSION) };
  });
}

/** `val ktor: String = "2.3"`, `ext.ktor = '2.3'`, or the entries of `versions = [ktor: '2.3']`. */
function variablesIn({ tokens }: Statement): [string, string][] {
  if (!tokens.includes('=')) return [];
  return tokens.flatMap((token, index): [string, string][] => {
    const isTyped = tokens[index - 3] === ':' && tokens[index - 2] === 'String';
    const name = /(\w+)\W*$/.exec(tokens[index - (isTyped ? 4 : 2)] ?? '')?.[1];
    const isAssigned = ['=', ':'].includes(tokens[index - 1] ?? '');
    return name && isAssigned && isString(token) ? [[name, textOf(token)]] : [];
  });
}

export function readGradleProperties(text: string): Manifest {
  // ktorVersion = 2.3.0
  const pairs = [...text.matchAll(/^[ \t]*([\w.-]*version[\w.-]*)[ \t]*[=:](.*)/gim)];
  const definitions = Object.fromEntries(pairs.map(([, key = '', value = '']) => [key, value.trim()]));
  return { dependencies: [], definitions };
}

/** `gradle/libs.versions.toml` defines `libs.ktor.core` as `group:name:version`, and a bundle as several. */
export function readVersionCatalog(text: string, path: string): Manifest {
  const catalog = posix.basename(path, '.versions.toml');
  const accessor = (alias: string) => `${catalog}.${alias.replace(/[-_]/g, '.')}`;
  return fromToml(text, (root) => {
    const versions = tableAt(root, 'versions').map(([name, entry]): [string, string] => [
      inheritedKey(name),
      richVersion(entry),
    ]);
    const libraries = tableAt(root, 'libraries').map(([alias, entry]): [string, string] => [
      accessor(alias),
      typeof entry === 'string' ? entry : libraryCoordinates(entry),
    ]);
    const bundles = tableAt(root, 'bundles').map(([alias, members]): [string, string] => [
      accessor(`bundles.${alias}`),
      [members]
        .flat()
        .map((member) => reference(accessor(String(member))))
        .join('\n'),
    ]);
    return { dependencies: [], definitions: Object.fromEntries([...versions, ...libraries, ...bundles]) };
  });
}

function libraryCoordinates(entry: unknown): string {
  const module = textAt(entry, 'module') ?? `${textAt(entry, 'group') ?? ''}:${textAt(entry, 'name') ?? ''}`;
  const shared = textAt(entry, 'version.ref');
  return `${module}:${shared ? reference(inheritedKey(shared)) : richVersion(valueAt(entry, 'version'))}`;
}

/** `"1.2"`, or `{ strictly = "1.2" }`. */
function richVersion(entry: unknown): string {
  if (typeof entry === 'string') return entry;
  return textAt(entry, 'strictly') ?? textAt(entry, 'require') ?? textAt(entry, 'prefer') ?? ANY_VERSION;
}
