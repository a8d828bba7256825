import { builtinExtensions } from '../../scripts/lib/installVsCode.mjs';

/** Whatever blinks, slides or pops up by itself would make clicks and screenshots a matter of timing. */
export const STEADY_SETTINGS = {
  'workbench.colorTheme': 'Dark Modern',
  'workbench.reduceMotion': 'on',
  'workbench.tips.enabled': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.tree.enableStickyScroll': false,
  'workbench.hover.delay': 60_000,
  'editor.cursorBlinking': 'solid',
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'editor.hover.enabled': 'off',
  'files.autoSave': 'off',
  'git.enabled': false,
};

/** The themes, and the languages of the files that tests open. */
const USED_BUILTINS = [
  'vscode.javascript',
  'vscode.json',
  'vscode.markdown',
  'vscode.theme-defaults',
  'vscode.typescript',
  'vscode.vscode-theme-seti',
  'vscode.yaml',
];

/** Every window would read the manifest of each of these, and start many, for nothing that we use. */
export const unusedBuiltins = (): string[] => builtinExtensions().filter((id) => !USED_BUILTINS.includes(id));
