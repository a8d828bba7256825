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

const PAGES = readdirSync('docs', { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

test.each(CATALOG)('the manual has a section on $name, with its flags and an example', (workflow) => {
  const pages = PAGES.filter((path) => path.startsWith('docs/workflows/')).map((path) =>
    readFileSync(path, 'utf8'),
  );
  const section = pages.join('').split(`\n## ${workflow.name}\n`)[1];
  const [, form, example] = /```text\n([^]*?)\n\n(.*)/.exec(section);
  expect(form.replace(/\s+/g, ' ')).toBe(usage(workflow));
  expect(example).toMatch(new RegExp(`^@gsd /${workflow.name}( |$)`));
  expect(page('workflows')).toContain(`\`${workflow.name}\``);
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

function linksIn(path) {
  return [...readFileSync(path, 'utf8').matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].map(
    ([, file, anchor]) => ({
      file: file ? join(dirname(path), file) : path,
      anchor,
    }),
  );
}

function leadsSomewhere({ file, anchor }) {
  if (!existsSync(file) || !anchor) return existsSync(file);
  const headings = readFileSync(file, 'utf8').match(/(?<=^#+ ).*/gm);
  return headings.some(
    (text) =>
      text
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-') === anchor,
  );
}

test('every page is named in an index, and every link leads to a file and its heading', () => {
  const named = ['README.md', 'docs/workflows.md'].flatMap(linksIn).map(({ file }) => file);
  expect(named).toEqual(expect.arrayContaining(PAGES));
  expect(['README.md', ...PAGES].flatMap(linksIn).filter((link) => !leadsSomewhere(link))).toEqual([]);
});
