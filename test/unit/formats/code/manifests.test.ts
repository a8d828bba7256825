import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseManifest } from '../../../../extension/formats/code/manifests/formats';
import { resolveReferences } from '../../../../extension/formats/code/manifests/references';
import { stackOf } from '../../../../extension/formats/code/stack';

const read = (files) =>
  resolveReferences(Object.entries(files).map(([path, text]) => parseManifest(text, path)));
const problems = (files) =>
  read(files).flatMap(({ problems }) => problems.map(({ line, cause }) => `${line}: ${cause}`));

function listed(files) {
  expect(problems(files)).toEqual([]);
  return read(files).flatMap(({ dependencies }) =>
    dependencies.map(({ name, version, type }) => `${name} ${version} ${type}`),
  );
}

describe('manifests', () => {
  it('of Cargo give every table, and the versions of the workspace', () => {
    expect(
      listed({
        'Cargo.toml': '[workspace.dependencies]\nserde = { version = "1.0", features = ["derive"] }',
        'crates/a/Cargo.toml': `
          [dependencies]
          serde.workspace = true
          rayon = { version = "1.8", optional = true }
          [dependencies.tokio]
          version = "1"
          [dev-dependencies]
          helper = { path = "../helper" }
          [target.'cfg(target_os = "a.b")'.dependencies]
          libc = "0.2"`,
      }),
    ).toEqual([
      'serde 1.0 production',
      'rayon 1.8 optional',
      'tokio 1 production',
      'helper ../helper development',
      'libc 0.2 production',
    ]);
  });

  it("of Maven take the parent's properties and versions, and leave out exclusions, plugins and comments", () => {
    const dependency = (name, rest = '') =>
      `<dependency><groupId>org.x</groupId><artifactId>${name}</artifactId>${rest}</dependency>`;
    expect(
      listed({
        'pom.xml': `<?xml version="1.0"?><project xmlns="urn:pom"><name>S&oslash;k</name>
          <properties><a.version>1.10</a.version></properties>
          <dependencyManagement><dependencies>${dependency('a', '<version>${a.version}</version>')}</dependencies></dependencyManagement>
          <build><plugins><plugin><dependencies>${dependency('plugin')}</dependencies></plugin></plugins></build>
        </project>`,
        'app/pom.xml': `<project><parent><version>3.0</version></parent><dependencies>
          ${dependency('a', '<exclusions><exclusion><artifactId>no</artifactId></exclusion></exclusions>')}
          <!-- ${dependency('old')} -->
          ${dependency('b', '<version>${project.version}</version><scope>test</scope>')}
          ${dependency('c', '<scope>provided</scope>')}
        </dependencies></project>`,
      }),
    ).toEqual(['org.x:a 1.10 production', 'org.x:b 3.0 development', 'org.x:c * peer']);
  });

  it('of Gradle in Groovy give strings, maps and variables', () => {
    expect(
      listed({
        'gradle.properties': 'dVersion = 4.0',
        'build.gradle': `
          ext { versions = [b: '2.0'] }
          repositories { maven { url 'https://example.com/maven' } }
          dependencies {
            implementation 'org.x:a:1.0', "org.x:b:\${versions.b}"
            // implementation 'org.x:old:1.0'
            testImplementation group: 'org.x',
              name: 'c', version: '3.0'
            api('org.x:d:' + dVersion) { exclude group: 'org.y', module: 'no' }
            checkstyle 'org.x:rules:5.0'
            implementation project(':core')
            constraints { implementation 'org.x:no:1.0' }
          }`,
      }),
    ).toEqual([
      'org.x:a 1.0 production',
      'org.x:b 2.0 production',
      'org.x:c 3.0 development',
      'org.x:d 4.0 production',
      'org.x:rules 5.0 development',
    ]);
  });

  it('of Gradle in Kotlin take entries and bundles from the version catalog', () => {
    expect(
      listed({
        'gradle/libs.versions.toml': `
          [versions]
          x = "1.0"
          [libraries]
          x-core = { module = "org.x:core", version.ref = "x" }
          x_json = { group = "org.x", name = "json", version = { strictly = "2.0" } }
          bom = "org.x:bom:3.0"
          [bundles]
          all = ["x-core", "x_json"]`,
        'app/build.gradle.kts': `
          val yVersion: String = "4.0"
          dependencies {
            implementation(platform(libs.bom))
            implementation(libs.bundles.all)
            "kapt"("org.y:y:$yVersion")
            testImplementation(kotlin("test"))
            api(projects.core)
          }`,
      }),
    ).toEqual([
      'org.x:bom 3.0 production',
      'org.x:core 1.0 production',
      'org.x:json 2.0 production',
      'org.y:y 4.0 development',
      'org.jetbrains.kotlin:kotlin-test * development',
    ]);
  });

  it.each([
    [
      'pyproject.toml',
      `[project]\ndependencies = ['uvicorn[a,b] >=0.3, <1 ; os_name == "nt"']
       [project.optional-dependencies]\ntest = ["pytest"]\nfast = ["orjson"]
       [dependency-groups]\nlint = ["ruff==1", { include-group = "x" }]`,
      ['uvicorn >=0.3,<1 production', 'pytest * development', 'orjson * optional', 'ruff ==1 development'],
    ],
    [
      'pyproject.toml',
      '[tool.poetry.dependencies]\npython = "^3"\nflask = "^3"\n[tool.poetry.group.dev.dependencies]\npytest = { version = "8" }',
      ['flask ^3 production', 'pytest 8 development'],
    ],
    [
      'requirements/dev.txt',
      '-r base.txt\n# note\npytest==8 \\\n  --hash=sha256:00\n-e git+https://example.com/a.git#egg=tool\n./local',
      ['pytest ==8 development', 'tool * development'],
    ],
    [
      'Pipfile',
      '[packages]\nflask = "*"\n[dev-packages]\npytest = "==8"',
      ['flask * production', 'pytest ==8 development'],
    ],
    [
      'go.mod',
      'module a\nrequire x.io/a v1.0.0\nrequire (\n  x.io/b v2.0.0 // indirect\n)\nexclude (\n\tx.io/no v1.0.0\n)',
      ['x.io/a v1.0.0 production', 'x.io/b v2.0.0 production'],
    ],
    [
      'Api/Api.csproj',
      '<Project><PropertyGroup><V>2.0</V></PropertyGroup><ItemGroup><PackageReference Include="A" Version="$(V)" /><PackageReference Include="B"><Version>1.0</Version></PackageReference></ItemGroup></Project>',
      ['A 2.0 production', 'B 1.0 production'],
    ],
    [
      'composer.json',
      '{"require":{"php":"8","a/b":"^1"},"require-dev":{"c/d":"2"}}',
      ['a/b ^1 production', 'c/d 2 development'],
    ],
    [
      'Gemfile',
      "group :test do\n  gem \"rspec\"\nend\ngem 'rails', '~> 7.1', require: false",
      ['rspec * development', 'rails ~>7.1 production'],
    ],
    [
      'pubspec.yaml',
      'dependencies:\n  http: 1.10\n  flutter:\n    sdk: flutter',
      ['http 1.10 production', 'flutter * production'],
    ],
  ])('such as %s give their packages', (path, text, expected) => {
    expect(listed({ [path]: text })).toEqual(expected);
  });

  it.each([
    ['package.json', '{\n"dependencies": {\n"a" "1"}}', /^3: Invalid JSON/],
    ['Cargo.toml', '[dependencies]\na = ', /^2: Invalid TOML/],
    ['pom.xml', '<project>\n<a></b></project>', /^2: Missing end tag/],
    ['pom.xml', '<html/>', /^1: The root element is not <project>/],
    ['pubspec.yaml', 'a: 1\na: 2', /^2: Map keys must be unique/],
    ['requirements.txt', 'flask\n<<<<<<< HEAD', /^2: Not a requirement/],
    ['go.mod', 'module a\nrequire x.io/a', /^2: A requirement needs/],
    ['go.mod', 'module a\nrequire (\n', /^2: This list is never closed/],
    ['build.gradle', '\ndependencies {', /^2: This block is never closed/],
    ['build.gradle', 'dependencies {\napi Deps.okhttp\n}', /^2: Only Gradle can work out/],
    ['build.gradle', 'dependencies {\napi libs.gone\n}', /^2: No manifest defines \$\{libs.gone\}/],
    ['setup.py', 'setup(install_requires=x)', /^1: Dependencies in this format are not read/],
    ['Cargo.toml', null, /^1: Not text/],
  ])('name the line and the cause of a fault in %s', (path, text, problem) => {
    expect(problems({ [path]: text })).toEqual([expect.stringMatching(problem)]);
  });

  it('end a circle of properties', () => {
    const pom =
      '<project><properties><v>${v}${v}</v></properties><dependencies><dependency><groupId>g</groupId><artifactId>a</artifactId><version>${v}</version></dependency></dependencies></project>';
    expect(listed({ 'pom.xml': pom })).toEqual([expect.stringMatching(/^g:a \$\{v\}/)]);
  });

  it('are read from any text without throwing', () => {
    const paths =
      'package.json Cargo.toml pom.xml build.gradle go.mod pyproject.toml pubspec.yaml Gemfile requirements.txt';
    fc.assert(
      fc.property(fc.constantFrom(...paths.split(' ')), fc.string(), (path, text) => {
        for (const { line } of read({ [path]: text })[0].problems) expect(line).toBe(1);
      }),
    );
  });
});

describe('the stack', () => {
  it.each([
    [
      { 'pyproject.toml': '[tool.pytest.ini_options]\n[tool.poetry]' },
      [],
      { test_framework: 'pytest', package_manager: 'poetry' },
    ],
    [
      { 'requirements.txt': 'Flask' },
      ['tests/conftest.py'],
      { test_framework: 'pytest', frameworks: ['flask'] },
    ],
    [
      {
        'go.mod':
          'require github.com/go-chi/chi/v5 v5.0.0\nrequire github.com/gin-gonic/gin v1.0.0 // indirect',
      },
      [],
      { frameworks: ['chi'], test_framework: 'go test' },
    ],
    [{ 'Cargo.toml': '' }, ['Makefile'], { build_system: 'cargo', test_framework: 'cargo test' }],
    [
      {
        'build.gradle':
          'dependencies { testImplementation "org.springframework.boot:spring-boot-starter-test" }',
      },
      [],
      { build_system: 'gradle', test_framework: 'junit', frameworks: ['spring-boot'] },
    ],
    [{ 'package.json': '{}' }, ['pnpm-lock.yaml'], { package_manager: 'pnpm', test_framework: null }],
  ])('of %j is recognised', (files, otherPaths, expected) => {
    expect(stackOf(read(files), otherPaths)).toMatchObject(expected);
  });
});
