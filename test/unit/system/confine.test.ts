import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { confine, isSecretFile } from '../../../extension/system/confine';
import { GsdError } from '../../../extension/model/errors';
import { folder } from '../../support/files';

function project() {
  const parent = folder({
    'app/src/a.js': '',
    'app/src/credentials/index.js': '',
    'app/.env': '',
    'app/.git/config': '',
    'app-other/deep/b.js': '',
  });
  const root = join(parent, 'app');
  const links = {
    'alias.js': 'src/a.js',
    lib: 'src',
    'planned.js': 'src/new/later.js',
    out: '../app-other',
    deep: '../app-other/deep',
    'dangling.js': '../app-other/missing.js',
    'chain.js': 'dangling.js',
    'back.js': 'deep/../missing.js',
    'notes.txt': '.env',
    'future.txt': '.env.local',
    meta: '.git',
    loop: 'loop',
  };
  for (const [path, target] of Object.entries(links)) symlinkSync(target, join(root, path));
  return root;
}

test.each([
  ['.', ''],
  ['src/a.js', 'src/a.js'],
  ['./src/../src\\a.js', 'src/a.js'],
  ['not/yet/there.js', 'not/yet/there.js'],
  ['..dots', '..dots'],
  ['.github/ci.yml', '.github/ci.yml'],
  ['src/credentials', 'src/credentials'],
  ['alias.js', 'src/a.js'],
  ['lib/new.js', 'src/new.js'],
  ['planned.js', 'src/new/later.js'],
])('%s leads to "%s"', async (path, relative) => {
  const root = project();
  expect(await confine(root, path)).toEqual({ absolute: join(root, relative), relative });
});

test.each([
  ['..', /outside/],
  ['../app-other/deep/b.js', /outside/],
  ['src\\..\\..\\x', /outside/],
  ['out/deep/b.js', /through a link/],
  ['out/new/file.js', /through a link/],
  ['dangling.js', /through a link/],
  ['chain.js', /through a link/],
  ['back.js', /through a link/],
  ['loop/x', /loop/],
  ['.git', /git's own/],
  ['.GIT/config', /git's own/],
  ['.git./hooks/pre-commit', /git's own/],
  ['GIT~1/config', /git's own/],
  ['vendor/lib/.git/config', /git's own/],
  ['meta/hooks/new', /git's own/],
  ['.env', /secrets/],
  ['notes.txt', /secrets/],
  ['future.txt', /secrets/],
  ['a\0b', /not a valid/],
])('%j is refused', async (path, why) => {
  const error = await confine(project(), path).catch((error) => error);
  expect(error).toBeInstanceOf(GsdError);
  expect(error.message).toMatch(why);
});

test('takes absolute paths inside only, also when the root is itself a link', async () => {
  const root = project();
  const linked = join(folder(), 'linked');
  symlinkSync(root, linked);
  for (const path of ['src/a.js', join(root, 'src/a.js'), join(linked, 'src/a.js')]) {
    expect((await confine(linked, path)).relative).toBe('src/a.js');
  }
  await expect(confine(linked, join(folder(), 'a.js'))).rejects.toThrow(/outside/);
});

test('knows secret files by name', () => {
  const secret = `.env .ENV api/.env.production prod.env .env. .env::$DATA .envrc tls/server.KEY a.pem id_rsa
    id_ed25519_work app.jks release.keystore .npmrc .netrc .aws/config .ssh/anything credentials.json
    config/secrets.yml service-account-prod.json terraform.tfstate .docker/config.json`;
  expect(secret.split(/\s+/).filter((path) => !isSecretFile(path))).toEqual([]);
});

test('leaves examples and source code alone', () => {
  const plain = `.env.example .ENV.Sample .env.local.template example.env secrets.example.yml id_rsa.pub
    src/env.ts src/credentials.ts secrets.test.js keyboard.js .environment.md docs/secrets.md`;
  expect(plain.split(/\s+/).filter(isSecretFile)).toEqual([]);
});
