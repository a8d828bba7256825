import { describe, expect, it } from 'vitest';
import { detectStack } from '../../../../extension/project/stack';
import { allEntries } from '../../../../extension/workflows/intel/entries';
import { survey } from '../../../../extension/workflows/intel/survey';
import { folder } from '../../../support/files';

const entriesOf = async (files) => allEntries(await survey(folder(files), new AbortController().signal));

describe('the survey of a codebase', () => {
  it('counts every language, and reads the exports and imports of Kotlin, Java, C# and Rust', async () => {
    const { stack, files } = await entriesOf({
      'a/Note.kt':
        'import shop.out.Store\ndata class Note(val a: Int)\nprivate fun hidden() {}\nfun <T> List<T>.second() = 1',
      'a/Tag.kt': '',
      'build.gradle.kts': '',
      'shop/out/Store.java': 'import static java.util.List.of;\npublic final class Store {}',
      'Api/Money.cs': 'using System.Linq;\nusing A = B.C;\npublic readonly record struct Money();',
      'src/lib.rs': 'use std::fs;\npub async fn load() { fs::read(); log::info!(); }\nfn hidden() {}',
      'tool.rb': '',
    });
    expect(stack.files_by_language).toEqual({ Kotlin: 2, Java: 1, 'C#': 1, Rust: 1, Ruby: 1 });
    expect(stack.languages[0]).toBe('Kotlin');
    expect(Object.keys(files)[0]).toBe('shop/out/Store.java');
    expect(files).toMatchObject({
      'a/Note.kt': { exports: ['Note', 'second'], imports: ['shop.out.Store'] },
      'shop/out/Store.java': { exports: ['Store'], imports: ['java.util.List.of'] },
      'Api/Money.cs': { exports: ['Money'], imports: ['System.Linq'] },
      'src/lib.rs': { exports: ['load'], imports: ['std', 'log'] },
    });
  });

  it('finds the start of a program by its main function', async () => {
    const { stack, files } = await entriesOf({
      'cmd/shop/serve.go': 'package main\n\nfunc main() {}\n',
      'store/main.go': 'package store\n',
      'a/b/c/App.java': 'class App {\n  public static void main(String[] a) {}\n}',
      'src/parse.rs': '#[cfg(test)]\nconst INPUT: &str = "\nfn main() {}";',
    });
    expect(stack.entry_points).toEqual(['cmd/shop/serve.go', 'a/b/c/App.java']);
    expect(files['cmd/shop/serve.go'].exports).toEqual(['main']);
  });

  it('reads nested manifests, but not those of fixtures', async () => {
    const files = {
      'requirements.txt': Buffer.from('\ufeffredis==5\r\nPyYAML\r\n', 'utf16le'),
      'jobs.py': 'import redis, yaml',
      'tests/test_jobs.py': 'import pytest',
      'web/package.json':
        '{"dependencies":{"react":"19","redis":"4"},"devDependencies":{"vite":"7"},"scripts":{"dev":"vite"}}',
      'web/src/cache.ts': "import 'redis';",
      'tests/fixtures/package.json': '{"dependencies":{"ghost":"1"}}',
    };
    const { stack, dependencies } = await entriesOf(files);
    expect(stack).toMatchObject({
      frameworks: ['react'],
      test_framework: 'pytest',
      package_managers: ['pip', 'npm'],
    });
    expect(
      Object.entries(dependencies).map(([name, { version, used_by }]) => `${name} ${version} ${used_by}`),
    ).toEqual([
      'redis ==5 jobs.py',
      'PyYAML * jobs.py',
      'redis (JavaScript) 4 web/src/cache.ts',
      'vite 7 npm --prefix web run dev',
      'react 19 ',
    ]);
    expect((await detectStack(folder(files))).package_managers).toEqual(['pip']);
  });

  it.each([
    [20, ['a.js', 'b.js']],
    [21, ['a.js']],
  ])('of %i packages names the users %j', async (size, users) => {
    const listed = Array.from({ length: size }, (_, index) => [`p${index}`, '1']);
    const { dependencies } = await entriesOf({
      'package.json': JSON.stringify({ dependencies: Object.fromEntries(listed) }),
      'a.js': "import 'p0';",
      'b.js': "import 'p0';",
    });
    expect(dependencies.p0.used_by).toEqual(users);
  });

  it('keeps one route of two servers twice, and leaves out those of tests', async () => {
    const server = "app.get('/health', h);";
    const { routes } = await entriesOf({ 'a.js': server, 'b.js': server, 'c.test.js': server });
    expect(Object.keys(routes)).toEqual(['GET /health', 'GET /health (b.js)']);
  });

  it('says what it did not index', async () => {
    const { stack } = await entriesOf({
      'app.rb': '',
      'bundle.js': 'a;'.repeat(5000),
      'dist/a.js': '',
      'a.cob': '',
      'b.cob': '',
      'secrets.py': '',
      '.claude/hooks/a.js': '',
      'mix.exs': '',
    });
    expect(stack.not_indexed).toEqual([
      'Routes, if any, in Ruby, Elixir',
      'Exports and imports in Ruby, Elixir',
      '1 file too large, minified or not text: bundle.js',
      '1 file generated or built: dist/a.js',
      '2 files of other kinds: .cob (2)',
      '1 file named for secrets',
      '1 file of installed agent tooling',
      'mix.exs:1: Dependencies in this format are not read',
    ]);
  });
});
