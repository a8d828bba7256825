/** Pictures of every tab, for a person to look at. */
import { corpus, EXAMPLE, expect, seriousViolations, test } from '../harness';

const PROJECTS = {
  example: () => [EXAMPLE],
  empty: () => [null, { '.planning/ROADMAP.md': '# Roadmap\n' }],
  finished: () => [corpus('obsidian-university-workflow')],
  archived: () => [corpus('gsd-beads')],
  checklist: () => [corpus('anvil-go')],
  chinese: () => [corpus('vscode-mybatis-helper')],
  large: () => [corpus('rds-csi')],
};

for (const [name, source] of Object.entries(PROJECTS)) {
  test(name, async ({ open }) => {
    const [folder, files] = source();
    const editor = await open(folder, { model: false, files });
    const dashboard = await editor.openDashboard();
    await editor.command('View: Toggle Primary Side Bar Visibility');
    for (const theme of ['light', 'dark', 'highContrast']) {
      await editor.setTheme(theme);
      for (const width of [500, 1600]) {
        await editor.resize(width, 900);
        for (const [index, tab] of (await dashboard.getByRole('tab').all()).entries()) {
          await tab.click();
          await editor.screenshot(`${name}-${theme}-${width}-${index}`);
          if (theme === 'light') expect.soft(await seriousViolations(dashboard)).toEqual([]);
        }
      }
    }
  });
}
