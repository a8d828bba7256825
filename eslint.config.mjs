import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** A layer imports only from itself and the layers before it. docs/architecture.md says why. */
const LAYERS = [
  'model',
  'formats',
  'system',
  'git',
  'project',
  'agents',
  'runs',
  'workflows',
  'editor',
  'cli',
];
const PURE = ['model', 'formats'];

const restrict = (...patterns) => ({
  '@typescript-eslint/no-restricted-imports': ['error', { patterns: patterns.filter(Boolean) }],
});

const layerRules = LAYERS.map((layer, index) => {
  const barred = [...LAYERS.slice(index + 1), 'webview', ...(layer === 'cli' ? ['editor'] : [])];
  return {
    files: [`extension/${layer}/**`],
    rules: restrict(
      { regex: `^(\\.\\./)+(${barred.join('|')})/`, message: `${layer}/ may import only earlier layers.` },
      layer !== 'editor' && { regex: '^vscode$', message: 'Only editor/ imports vscode.' },
      layer !== 'editor' && {
        regex: '^(\\.\\./)+protocol$',
        message: 'Only editor/ talks to the dashboard.',
      },
      PURE.includes(layer) && {
        regex: '^(node:)?(fs|os|child_process|net|https?|process)(/|$)|^(chokidar|cross-spawn)$',
        message: `${layer}/ does no I/O.`,
      },
    ),
  };
});

const hostImports = [
  { regex: '/extension/(?!protocol$|model/)|^vscode$|^node:', message: 'The dashboard runs in a browser.' },
  {
    regex: '/extension/',
    allowTypeImports: true,
    message: 'The dashboard imports only types from the host.',
  },
];

export default defineConfig(
  { ignores: ['dist', 'test-results'] },
  js.configs.recommended,
  { files: ['**/*.{js,mjs,cjs}', 'test/**'], languageOptions: { globals: globals.node } },
  { files: ['{test,scripts}/**/*.ts'], extends: [ts.configs.recommended] },
  {
    files: ['extension/**/*.ts', 'webview/**/*.{ts,tsx}'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: 'error',
      'no-nested-ternary': 'error',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  layerRules,
  {
    files: ['extension/workflows/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'CallExpression[callee.property.name="refine"]',
          message: 'A model cannot see a refinement. Use withRule, which also describes it.',
        },
      ],
    },
  },
  {
    files: ['webview/**/*.{ts,tsx}'],
    extends: [reactHooks.configs.flat.recommended],
    rules: restrict(...hostImports, {
      regex: '^@vscode/webview-ui-toolkit',
      message: 'Only webview/ui/ imports the toolkit.',
    }),
  },
  { files: ['webview/ui/**/*.{ts,tsx}'], rules: restrict(...hostImports) },
);
