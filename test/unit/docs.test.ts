import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { CATALOG } from '../../extension/workflows/catalog';
import { usage } from '../../extension/workflows/shared/arguments';
import { TOOLS } from '../../extension/workflows/shared/tools/tools';
import manifest from '../../package.json';
import { cli } from '../support/cli';

const { commands, menus, configuration } = manifest.contributes;
const page = (name) => readFileSync(`docs/${name}.md`, 'utf8');

/** The cells of the first table after a heading. */
function table(name, heading) {
  const [rows] = /(^\|.*\n)+/m.exec(page(name).split(`# ${heading}\n`)[1]);
  const cells = (row) =>
    row
      .split(/(?<!\\)\|/)
      .slice(1, -1)
      .map((cell) => cell.trim().replace(/[`\\]/g, ''));
  return rows.trim().split('\n').slice(2).map(cells);
}

test("the manual lists the catalog's workflows, with their flags", () => {
  expect(table('workflows', 'Workflows')).toEqual(
    CATALOG.map((workflow) => [usage(workflow), workflow.help]),
  );
});

test("it lists the manifest's settings, each of which has a description", () => {
  const settings = Object.entries(configuration.properties);
  expect(table('settings', 'In VS Code').map(([name, value]) => [name, value])).toEqual(
    settings.map(([name, setting]) => [name, JSON.stringify(setting.default).replaceAll('"', '')]),
  );
  expect(settings.filter(([, { description }]) => !description)).toEqual([]);
});

test("it lists the palette's other commands", () => {
  const hidden = menus.commandPalette.filter(({ when }) => when === 'false').map(({ command }) => command);
  const elsewhere = [...hidden, ...CATALOG.map(({ name }) => `gsdWorkbench.${name}`)];
  expect(table('settings', 'Palette commands')).toEqual(
    commands
      .filter(({ command }) => !elsewhere.includes(command))
      .map(({ command, title }) => [command, title]),
  );
});

test("it lists the command line's commands, and the tools", async () => {
  const help = (await cli('.', ['--help'])).out;
  const offered = help.split(/^(?:Commands|Workflows):$/m)[1].match(/(?<=^ {2})(?!help)[a-z-]+/gm);
  expect(new Set(table('command-line', 'Command line').map(([line]) => line.split(' ')[0]))).toEqual(
    new Set(offered),
  );
  expect(table('command-line', 'Other agents').map(([name]) => `gsd_workbench_${name}`)).toEqual(
    TOOLS.map(({ name }) => name),
  );
});

test('the README names every page, and every link leads to a file', () => {
  const pages = readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`);
  const links = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/\]\((?!https:)([^)#]+)/g)].map(([, link]) =>
      join(dirname(path), link),
    );
  expect(links('README.md')).toEqual(expect.arrayContaining(pages));
  expect(['README.md', ...pages].flatMap(links).filter((path) => !existsSync(path))).toEqual([]);
});
