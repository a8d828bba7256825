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

/** Each of these starts a process or scans the folder, in every test, for nothing that we use. */
export const UNUSED_BUILTINS = [
  'vscode.css-language-features',
  'vscode.debug-auto-launch',
  'vscode.emmet',
  'vscode.extension-editing',
  'vscode.github',
  'vscode.html-language-features',
  'vscode.json-language-features',
  'vscode.markdown-language-features',
  'vscode.merge-conflict',
  'vscode.npm',
  'vscode.typescript-language-features',
];
